import { expect, test } from "vitest";
import { asData } from "../../src/diff/comparison.js";
import { formatDiff } from "../../src/diff/formats/diff.js";
import { comparison, lines } from "./support.js";

const mixed = comparison(
  { a: lines(12, (n) => n), gone: "x\n", logo: "\0a", run: "x\n" },
  { a: lines(12, (n) => (n === 1 || n === 11 ? "new" : n)), logo: "\0b", "new*": "y", "run*": "x\n" },
);

test("text is a unified diff under a line that names both sides", () => {
  expect(formatDiff([mixed])).toMatchInlineSnapshot(`
    "uat/1 (on disk) -> uat/2 (compiled now): 3 files changed, 1 added, 1 removed
    diff --git a/a b/a
    --- a/a
    +++ b/a
    @@ -1,5 +1,5 @@
     0
    -1
    +new
     2
     3
     4
    @@ -9,4 +9,4 @@
     8
     9
     10
    -11
    +new
    diff --git a/gone b/gone
    deleted file mode 100644
    --- a/gone
    +++ /dev/null
    @@ -1 +0,0 @@
    -x
    diff --git a/logo b/logo
    Binary files a/logo and b/logo differ
    diff --git a/new b/new
    new file mode 100755
    --- /dev/null
    +++ b/new
    @@ -0,0 +1 @@
    +y
    \\ No newline at end of file
    diff --git a/run b/run
    old mode 100644
    new mode 100755
    "
  `);
});

test("stat is a line a file", () => {
  expect(formatDiff([mixed], { stat: true })).toMatchInlineSnapshot(`
    "uat/1 (on disk) -> uat/2 (compiled now): 3 files changed, 1 added, 1 removed
     a    | +2 -2
     gone | +0 -1, removed
     logo | binary
     new  | +1 -0, added, executable
     run  | +0 -0, now executable
    "
  `);
});

test("colour goes on whole lines", () => {
  const text = formatDiff([mixed], { paint: (style, line) => `<${style}>${line}` });
  expect(text).toContain("<cyan>@@ -1,5 +1,5 @@\n 0\n<red>-1\n<green>+new\n");
});

test("no name, line or value steers the terminal", () => {
  const hostile = comparison(
    { "a.yaml": "k: 1" },
    { "a.yaml": 'k: "\\e[2J\\u202e"', "x\x1b[2J\n": "\x1b]0;t\x07\rover\u009b\n", old: Buffer.from([0x9b, 0xe9]) },
  );
  for (const text of [formatDiff([hostile]), formatDiff([asData(hostile)]), formatDiff([hostile], { stat: true })]) {
    expect(text).toMatch(/^[ -~\n]+$/);
  }
  expect(formatDiff([hostile])).toContain("+\\x9b\\xe9\n");
});

test("a CRLF shows only where line ends change", () => {
  expect(formatDiff([comparison({ a: "é\r\n" }, { a: "é\n" })])).toContain("-é\\r\n+é\n");
  expect(formatDiff([comparison({ a: "x\r\n" }, { a: "y\r\n" })])).toContain("-x\n+y\n");
});

test("JSON holds the lines, or the values, or with stat neither", () => {
  const one = comparison({ "a.yaml": "k: é\n" }, { "a.yaml*": "k: 2\n" });
  const json = (it, stat) => JSON.parse(formatDiff([it], { format: "json", stat }));
  const facts = {
    path: "a.yaml",
    status: "changed",
    binary: false,
    before: { size: 6, executable: false },
    after: { size: 5, executable: true },
    added: 1,
    removed: 1,
  };
  const sides = { before: { name: "uat/1", origin: "builds" }, after: { name: "uat/2", origin: "sources" } };
  expect(json(one, true)).toEqual([{ ...sides, files: [facts] }]);
  expect(json(one)[0].files).toEqual([{ ...facts, diff: "@@ -1 +1 @@\n-k: é\n+k: 2\n" }]);
  expect(json(asData(one))[0].files[0].values).toEqual([{ path: "k", kind: "changed", before: "é", after: "2" }]);
});
