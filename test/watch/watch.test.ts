import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync, renameSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { AGC, project } from "../support/sandbox.js";

const B = "_builds/uat/1";
const PATIENTLY = { timeout: 60_000, interval: 20 };

async function watching(box, ...args) {
  const child = spawn("sh", ["-c", 'exec "$@" 2>&1', "-", process.execPath, AGC, ...args], {
    cwd: box.root,
    env: box.env,
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (text) => {
    output += text;
  });
  /** Makes a change, and gives what is printed from then until the output matches. */
  const after = async (change, wanted) => {
    const from = output.length;
    await (typeof change === "function" ? change() : box.write(change));
    await vi.waitFor(() => expect(output.slice(from)).toMatch(wanted), PATIENTLY);
    await vi.waitFor(() => expect(output).toMatch(/(done in|not built).*\n$/), PATIENTLY);
    return output.slice(from).replace(/\d+ ms/g, "… ms");
  };
  await after({}, /done in|not built/);
  return {
    after,
    output: () => output,
    /** Makes a change, and waits until an output has this text. */
    async gives(change, path, text) {
      await after(change, "done in");
      await vi.waitFor(() => expect(box.read(path)).toBe(text), PATIENTLY);
    },
    async stop() {
      child.kill("SIGINT");
      return (await once(child, "exit"))[0];
    },
  };
}

test("follows an edit, a save by rename, a new module, an error and its repair, and not its own writes", async () => {
  const box = project({ "m/a.tpl": "one", "m/b": "b" });
  const watch = await watching(box, "watch");
  expect(await watch.after({ "m/a.tpl": "two" }, "done in")).toBe(
    "\nchanged: m/a.tpl\nuat/1 -> _builds/uat/1: 1 changed, 2 unchanged\n  ~ m/a\ndone in … ms\n",
  );
  for (const text of ["three", "four"]) {
    const save = () => {
      box.write({ "m/a.tpl.new": text });
      renameSync(box.path("m/a.tpl.new"), box.path("m/a.tpl"));
    };
    await watch.gives(save, `${B}/m/a`, text);
  }
  await watch.gives({ "n/deep/c.tpl": "{{ env }}" }, `${B}/n/deep/c`, "uat");

  expect(await watch.after({ "m/a.tpl": "{{ project.x }}" }, "not built")).toContain("m/a.tpl:1:");
  expect(box.read(`${B}/m/a`)).toBe("four");
  await watch.gives({ "project.yaml": "x: 5" }, `${B}/m/a`, "5");
  await watch.after(() => chmodSync(box.path("m/b"), 0o755), "~ m/b");
  await watch.after(() => rmSync(box.path("n"), { recursive: true }), "- n/deep/c");
  await watch.gives(() => box.ok("next"), "_builds/uat/2/m/a", "5");

  const quiet = watch.output();
  box.write({ "_builds/uat/2/state": "s" });
  await sleep(2_500);
  expect(watch.output()).toBe(quiet);
  expect(await watch.stop()).toBe(0);
  expect(readdirSync(box.path("_builds"))).toEqual(["uat"]);
});

test("follows a filter, what it imports and reads, and the settings, and outlives their faults", async () => {
  const filter = (mark) =>
    `import { readFileSync } from "node:fs"; import { word } from "../../lib/word.mjs";
     export const f = () => word + readFileSync("data.txt") + "${mark}";`;
  const box = project({
    "m/a.tpl": "{{ 1 | f }}",
    "filters/f.mjs": filter("!"),
    "../lib/word.mjs": 'export const word = "a";',
    "data.txt": "1",
    "agc.config.mjs": "export default {};",
  });
  const watch = await watching(box, "build", "--watch");
  await watch.gives({ "filters/f.mjs": filter("?") }, `${B}/m/a`, "a1?");
  await watch.gives({ "../lib/word.mjs": 'export const word = "b";' }, `${B}/m/a`, "b1?");
  await watch.gives({ "data.txt": "2" }, `${B}/m/a`, "b2?");
  await watch.after({ "filters/f.mjs": "export const f = () => process.exit(3);" }, "ended the build");
  await watch.after({ "filters/f.mjs": "export const = " }, "cannot be loaded");
  await watch.after({ "filters/f.mjs": filter("."), "agc.config.mjs": "export default { buildDir: 1 };" }, "buildsDir");
  await watch.gives({ "agc.config.mjs": 'export default { buildsDir: "out/all" };' }, "out/all/uat/1/m/a", "b2.");
});

test("follows include paths and values files outside the root", async () => {
  const box = project({
    ".agcrc.yaml": "templates: {includePaths: [../shared]}",
    "m/a.tpl": '{% include "part" %}{{ project.x }}{% include "late" ignore missing %}',
    "../shared/part": "a",
    "../values.yaml": "project: {x: 1}",
  });
  const watch = await watching(box, "watch", "--values", "../values.yaml");
  await watch.gives({ "../shared/part": "b" }, `${B}/m/a`, "b1");
  await watch.gives({ "../values.yaml": "project: {x: 2}" }, `${B}/m/a`, "b2");
  await watch.gives({ "../shared/late": "!" }, `${B}/m/a`, "b2!");
});

test("a copied file that also gives values reaches every module", async () => {
  const box = project({ "m/module.yaml": "", "m/more.yaml": "project: {x: 1}", "n/a.tpl": "{{ project.x }}" });
  const watch = await watching(box, "watch", "--values", "m/more.yaml");
  await watch.after({ "m/more.yaml": "project: {x: 2}" }, "done in");
  expect(box.read(`${B}/n/a`)).toBe("2");
});

test("with --all takes in a new conf, keeps a hand edit, and ends as a plain build would", async () => {
  const box = project({ "m/a.tpl": "0", "m/b.tpl": "b", "n/c.tpl": "c" });
  const watch = await watching(box, "watch", "--all");
  await watch.gives({ "conf_dev.yaml": "name: dev\nnumber: 3\n" }, "_builds/dev/3/m/a", "0");
  await watch.after({ [`${B}/m/a`]: "by hand", "m/a.tpl": "1" }, "edited by hand");
  expect(box.read(`${B}/m/a`)).toBe("by hand");

  box.sh(`rm ${B}/m/a`);
  await watch.gives({ "m/a.tpl": "2" }, `${B}/m/a`, "2");
  box.sh("rm _builds/prod/1/n/c");
  const burst = async () => {
    for (let turn = 3; turn <= 30; turn++) await sleep(turn, box.write({ "m/a.tpl": `${turn}` }));
  };
  await watch.after(burst, "+ n/c");
  await vi.waitFor(() => expect(box.read(`${B}/m/a`)).toBe("30"), PATIENTLY);
  expect(await watch.stop()).toBe(0);
  box.ok("check");
});

test("refuses what it cannot do", () => {
  const box = project({ "m/a.tpl": "" });
  expect(box.fails("build", "--watch", "--dry-run")).toContain("`--watch`");
  expect(box.fails("watch", "-e", "uta")).toContain("did you mean `uat`?");
});
