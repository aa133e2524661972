import { expect, test } from "vitest";
import { formatDiff } from "../../src/diff/formats/diff.js";
import { pageData } from "../../src/diff/html/page-data.js";
import { committed } from "../explain/repository.js";

const SETTINGS = "writeModuleYaml: false\ncurrentDir: _current\n";
const FILES = { ".agcrc.yaml": SETTINGS, "m/x.tpl": "one\n" };

/** All three are on build 2, which says `two`. */
async function released() {
  const box = await committed(FILES);
  box.sh("sed -i 's/number: 1/number: 2/' conf_*; echo two > m/x.tpl; agc build --all; git add -A; git commit -qm two");
  return box;
}

test("whatever is deployed differently, or was edited, shows in every format", async () => {
  const box = await released();
  for (const [script, heading, line] of [
    ["git rm conf_uat.yaml", "uat/2 (at main) -> nothing: environment removed", "-two"],
    ["echo '_pin: 1' >> conf_uat.yaml", "-> uat/1 (on disk, pinned): pinned", "+one"],
    ["echo extra > _builds/uat/2/extra; git add -A", "uat/2 (compiled now): 1 file added", "+extra"],
    ["echo edit > _builds/uat/1/m/x", "uat/1 (on disk): stored build edited", "+edit"],
    ["echo edit > _builds/uat/2/m/x", "uat/2 (on disk): stored build edited", "+edit"],
    ["git rm -r _builds/uat/1", "uat/1 (at main) -> nothing: stored build deleted", "-one"],
    ["echo edit > _current/uat/m/x", "_current/uat (on disk): stored build edited", "+edit"],
    ["mkdir _builds/uat/7; echo new > _builds/uat/7/x; git add -A", "uat/7 (on disk): stored build added", "+new"],
    ["mkdir -p _builds/qa/1; echo new > _builds/qa/1/x; git add -A", "qa/1 (on disk): stored build added", "+new"],
    ["mkdir _current/qa; echo new > _current/qa/x; git add -A", "_current/qa (on disk): stored build added", "+new"],
  ]) {
    box.sh(script);
    const all = await box.compare();
    expect(formatDiff(all), script).toContain(heading);
    for (const format of ["text", "patch", "markdown", "json"])
      expect(`${formatDiff(all, { format })}`, `${script} as ${format}`).toContain(line);
    expect(formatDiff(all, { why: true }), script).toContain(": 1 file in ");
    const page = pageData(all);
    expect(page.title, script).toMatch(/^Changes in/);
    expect(page.texts, script).toContainEqual([line.slice(1)]);
    box.sh("git reset --hard");
  }
  expect(await box.why()).toEqual(["No changes in 3 environments"]);
});

test("what takes an environment out of the review or the deployment is a warning", async () => {
  const box = await committed(FILES);
  for (const [edits, message] of [
    [{ "conf_uat.yaml": [/$/, "_skip: true\n"] }, "`uat` now has `_skip`, so it is not compared"],
    [
      { "conf_uat.yaml": ["1", "7\n_skip: true"] },
      "`uat` now has `_skip`, so it is not compared, but it goes from `uat/1` to `uat/7`",
    ],
    [{ ".agcrc.yaml": ["_current", "_live"] }, "`_current` held the fixed paths at `main`, and is no longer written"],
  ]) {
    box.edit(edits);
    const all = await box.compare();
    expect(pageData(all).warnings).toEqual([message]);
    expect(formatDiff(all, { format: "markdown" })).toContain(message.replaceAll("`", "'"));
    box.sh("git reset --hard");
  }
});

test("an environment that only the old `confs` setting lists is shown as removed", async () => {
  const box = await committed({
    ...FILES,
    ".agcrc.yaml": `${SETTINGS}confs: [eu.yaml]\n`,
    "eu.yaml": "name: eu\nnumber: 1\n",
  });
  box.edit({ ".agcrc.yaml": SETTINGS, "eu.yaml": null });
  expect(formatDiff(await box.compare())).toContain("eu/1 (at main) -> nothing: environment removed");
});

test("REF... is the merge base, and a plain REF that is no ancestor warns", async () => {
  const box = await committed(FILES);
  box.sh("git branch work; echo two > m/x.tpl; agc build --all; git commit -qam two; git checkout -q work");
  box.edit({ "m/y.tpl": "new\n" });
  expect(box.agc("diff", "--git", "main...", "--why", "--stat")).toMatchObject({
    out: "m/y.tpl new file: 1 file in uat\n",
    err: "",
  });
  const { out, err } = box.agc("diff", "--git", "main");
  expect(out).toContain("-two\n+one");
  expect(err).toContain("`main` is no ancestor of `HEAD`");
});
