import { expect, test } from "vitest";
import { compareSides, NOTHING } from "../../src/diff/comparison.js";
import { formatDiff } from "../../src/diff/formats/diff.js";
import { files } from "./support.js";

const atMain = (name, contents) => ({ name, origin: "git", ref: "main", files: files(contents) });
const onDisk = (name, contents, more) => ({ name, origin: "builds", files: files(contents), ...more });

const ALL = [
  compareSides(atMain("prod/3", { a: "3\n" }), onDisk("prod/2", { a: "2\n" }, { pinned: true })),
  compareSides(atMain("uat/1", {}), onDisk("uat/1", { extra: "x\n" }, { foreign: new Set(["extra"]) })),
  compareSides(atMain("qa/1", { a: "1\n" }), NOTHING),
  { ...compareSides(atMain("prod/1", { a: "1\n" }), onDisk("prod/1", { a: "9\n" })), older: true },
];

test("text names a pin, a foreign file, a removed environment and an edited stored build", () => {
  expect(formatDiff(ALL, { stat: true })).toBe(`prod/3 (at main) -> prod/2 (on disk, pinned): pinned, 1 file changed
 a | +1 -1
uat/1 (at main) -> uat/1 (on disk): 1 file added
 extra | +1 -0, added, not made by agc
qa/1 (at main) -> nothing: environment removed, 1 file removed
 a | +0 -1, removed
prod/1 (at main) -> prod/1 (on disk): stored build edited, 1 file changed
 a | +1 -1
`);
  expect(formatDiff(ALL)).toContain("b/extra (not made by agc)");
});

test("so do the comment, the JSON and the patch", () => {
  const comment = formatDiff(ALL, { format: "markdown" });
  expect(comment).toContain("### Changes in all 3 environments and 1 stored build");
  for (const part of ["**pinned**", "**environment removed**", "**stored build edited**", "not made by agc"])
    expect(comment).toContain(part);
  expect(comment).toContain("removed · +0 −1 · <code>qa</code>");
  expect(JSON.parse(formatDiff(ALL, { format: "json" }))).toMatchObject([
    { after: { pinned: true } },
    { files: [{ foreign: true }] },
    { after: { origin: "nothing" } },
    { older: true },
  ]);
  expect(`${formatDiff(ALL, { format: "patch" })}`).toContain("--- a/qa/1/a\n+++ /dev/null");
});

test("a warning about the comparison is in the comment", () => {
  const warnings = [{ severity: "warning", message: "`@main` is no ancestor" }];
  const comment = formatDiff([{ ...ALL[0], warnings }], { format: "markdown" });
  expect(comment).toContain("> **Warning:** `'@main' is no ancestor`");
});

test("a patch changes no file twice", () => {
  const edited = { ...compareSides(atMain("uat/1", {}), onDisk("uat/1", { extra: "y\n" })), older: true };
  expect(formatDiff([ALL[1], edited], { format: "patch" })).toEqual(formatDiff([ALL[1]], { format: "patch" }));
  const another = { ...compareSides(atMain("uat/1", { b: "1\n" }), onDisk("uat/1", { b: "2\n" })), older: true };
  expect(`${formatDiff([ALL[1], another], { format: "patch" })}`).toMatch(/b\/extra.*b\/b\n/s);
});
