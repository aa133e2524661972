import fc from "fast-check";
import { expect, test } from "vitest";
import { formatPatch } from "../../src/diff/formats/patch.js";
import { AWKWARD_CHANGES, expectPatchToApply } from "./patches.js";
import { comparison } from "./support.js";

const GIT_APPLY = ["git", "apply", "--whitespace=nowarn"];

test.each([
  ...AWKWARD_CHANGES,
  ["a file that becomes a folder, and back", { a: "x\n", "b/c": "x\n" }, { "a/c": "x\n", b: "x\n" }],
  ["binary files", { a: "\0a", b: "\0b", c: "text\n", d: "\0" }, { a: "\0c", c: "\0", "d*": "", e: "\0".repeat(999) }],
])("git applies a patch of %s", (_name, before, after) => expectPatchToApply(GIT_APPLY, before, after));

test("the patch turns any old build into the new one", () => {
  const line = fc.constantFrom("a\n", "b\n", "c\n", "a\r\n", "\n", " \n", "é\n", "--- a\n", "\\\n", "d");
  const text = fc.array(line, { maxLength: 40, size: "max" }).map((lines) => lines.join(""));
  const content = fc.oneof({ weight: 5, arbitrary: text }, fc.uint8Array({ maxLength: 200, size: "max" }));
  const file = fc.option(fc.tuple(content, fc.constantFrom("", "*")), { freq: 4 });
  const build = fc
    .record({ a: file, "b c": file, "d/é": file, 'd/e/"f"': file })
    .map((slots) =>
      Object.fromEntries(Object.entries(slots).flatMap(([path, it]) => (it ? [[path + it[1], it[0]]] : []))),
    );
  const applies = (before, after) => expectPatchToApply(GIT_APPLY, before, { ...after, always: "new\n" });
  fc.assert(fc.property(build, build, applies), { seed: 2, numRuns: 80 });
});

test("with several builds, each path starts with its build's id", () => {
  const patch = formatPatch(["uat", "prod"].map((name) => comparison({ a: "1\n" }, { a: "2\n" }, name)));
  expect(`${patch}`.match(/^\+\+\+ .*/gm)).toEqual(["+++ b/uat/2/a", "+++ b/prod/2/a"]);
});
