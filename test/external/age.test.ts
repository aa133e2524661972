import { expect, test } from "vitest";
import { revealed } from "../secrets/fixtures.js";
import { terminal } from "../support/pty.js";
import { project } from "../support/sandbox.js";

test("age opens what agc encrypts, with a key that agc made", () => {
  const { out } = project().sh(`to=$(agc secret keygen --out ../key)
    [ "$(age-keygen -y ../key)" = "$to" ]
    echo 'pä ss"word' | agc secret encrypt -r "$to" | cut -d' ' -f2 | base64 -d | age -d -i ../key`);
  expect(out).toBe('pä ss"word');
});

test("agc opens what age encrypts, binary or armored, with a key that age made", () => {
  const box = project({ "m/a.tpl": "{{ a }} {{ b }}" }, { AGC_AGE_KEY_FILE: "../key" });
  box.sh(`age-keygen -o ../key; to=$(age-keygen -y ../key)
    echo "a: !secret $(printf one | age -r "$to" | base64 -w0)" > m/module.yaml
    { echo "b: !secret |"; printf two | age -a -r "$to" | base64 | sed 's/^/  /'; } >> m/module.yaml`);
  expect(revealed(box, "m/a")).toBe("one two");
  box.sh('age-keygen -o ../new; agc secret rekey -r "$(age-keygen -y ../new)"; mv ../new ../key');
  expect(revealed(box, "m/a")).toBe("one two");
});

test("on a terminal, encrypt does not show what is typed", async () => {
  const box = project();
  const shell = terminal(box);
  shell.enter(`agc secret encrypt -r ${box.ok("secret", "keygen", "--out", "key").trim()} > value; echo "exit $?"`);
  await shell.see("The secret");
  shell.enter("hunter2");
  expect(await shell.see("exit 0")).not.toContain("hunter2");
  expect(box.sh("cut -d' ' -f2 value | base64 -d | age -d -i key").out).toBe("hunter2");
});
