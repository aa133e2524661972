// A fault at each change to the disk, in the commands that write sources, builds and fixed paths together.

import { describe, expect, test } from "vitest";
import { verify } from "../../src/store/index.js";
import { released } from "../release/repository.js";
import { atEveryChange } from "../support/faults.js";

const STATE = { "_current/prod/state": "not agc's" };
const ONLY_PROD = { "conf_uat.yaml": "name: uat\nnumber: 1\n_skip: true\n" };
const isBookkeeping = (name) => /(?:^|\/)\.agc-(?:lock|tmp)-/.test(name);

const contents = (box, wanted = () => true) =>
  Object.fromEntries(box.list("").flatMap((name) => (wanted(name) ? [[name, box.read(name)]] : [])));

/**
 * After each fault, every file is as it was or as it is to be, a folder that is between the two says so, and the same
 * command, without force, ends where an undisturbed one does.
 */
function expectSafe(box, args, kind) {
  box.write(STATE);
  const before = contents(box);
  box.sh("cp -a . ../start");
  box.ok(...args);
  const after = contents(box);
  expect(after).not.toEqual(before);
  box.sh("cd ..; rm -r p; mv start p");

  atEveryChange(box, args, kind, ({ code }) => {
    const now = contents(box, (name) => !isBookkeeping(name));
    for (const name of Object.keys({ ...before, ...after, ...now })) {
      if (now[name]?.includes("# interrupted")) continue;
      expect([name, [before[name], after[name]]]).toEqual([name, expect.arrayContaining([now[name]])]);
    }
    const fixed = verify(box.path("_current/prod"));
    if (fixed.state === "complete") expect(fixed.ok).toBe(true);
    const isDone = now["conf_prod.yaml"] === after["conf_prod.yaml"] && args[0] === "rollback";
    if (code !== 0 && !isDone) box.ok(...args);
    expect(contents(box, (name) => !isBookkeeping(name))).toEqual(after);
  });
}

async function atTwo() {
  const box = await released(ONLY_PROD);
  await box.ship({ "m/a.tpl": "a2\n", "m/c.tpl": "c\n" });
  return box;
}

describe("a kill at any write loses nothing, and the same command completes", () => {
  test("a release that restores a build in a merge, and renumbers ours", { timeout: 400_000 }, async () => {
    const box = await released(ONLY_PROD);
    box.git("checkout", "-qb", "work");
    await box.ship({ "m/c.tpl": "c\n" });
    box.git("checkout", "-q", "main");
    await box.ship({ "m/a.tpl": "a2\n" });
    box.git("checkout", "-q", "work");
    expect(box.stops("merge", "main")).toBe(true);
    expectSafe(box, ["release"], "SIGKILL");
  });

  test("a release that takes a number back", async () => {
    const box = await released(ONLY_PROD);
    box.git("checkout", "-qb", "work");
    await box.ship({ "m/a.tpl": "a2\n" });
    box.write({ "m/a.tpl": "a1\n" });
    expectSafe(box, ["release"], "SIGKILL");
  });

  test("a rollback, which goes back only one build", async () => {
    const box = await atTwo();
    await box.ship({ "m/a.tpl": "a3\n" });
    expectSafe(box, ["rollback", "-e", "prod"], "SIGKILL");
  });

  test("a rebuild with a fixed path", async () => {
    const box = await released({ ...ONLY_PROD, ".agcrc.yaml": "currentDir: _current\nwriteModuleYaml: false\n" });
    box.write({ "m/a.tpl": "a2\n" });
    expectSafe(box, ["build", "-e", "prod"], "SIGKILL");
  });
});

describe("a full disk at any write loses nothing, and the same command completes", () => {
  test("a pin", async () => {
    expectSafe(await atTwo(), ["pin", "1", "-e", "prod"], "ENOSPC");
  });

  test("a set of two files, one of them new", async () => {
    const box = await released({ ...ONLY_PROD, "m/module.yaml": "a: 1\n" });
    expectSafe(box, ["set", "-e", "prod", "project.b=2", "m.a=2"], "ENOSPC");
  });
});
