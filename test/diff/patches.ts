import { chmodSync, readFileSync, statSync } from "node:fs";
import { expect } from "vitest";
import { formatPatch } from "../../src/diff/formats/patch.js";
import { sandbox } from "../support/sandbox.js";
import { comparison, files } from "./support.js";

/** Changes of text files that patches are known to get wrong, each as a name, the old files and the new. */
export const AWKWARD_CHANGES = [
  ["final newlines", { a: "x\ny", b: "x\n", c: "x\ny" }, { a: "x\ny\n", b: "x", c: "z\ny" }],
  ["CRLF and CR", { a: "x\r\ny\r\n", b: "x\r\n", c: "x\ry" }, { a: "x\r\nz\r\n", b: "x\n", c: "x\rz\r" }],
  [
    "empty files",
    { gone: "", "gone too": "", emptied: "x\n", filled: "" },
    { new: "", "new too*": "", emptied: "", filled: "x" },
  ],
  ["modes", { "a b": "x", "b*": "x", c: "x", "d*": "x" }, { "a b*": "x", b: "x", "c*": "y", "d*": "y" }],
  ["names", { 'a "b"': "x", "é/ü": "x", "t\tb\\": "x" }, { 'a "b"': "y", "é/ü": "y", "-n\nl": "x", "end ": "x" }],
  ["text that is not UTF-8", { a: Buffer.from("caf\xe9\n", "latin1") }, { a: Buffer.from("th\xe9\n", "latin1") }],
  ["text like a patch", { a: "-- a/a\n@@ -1 +1 @@\n" }, { a: "++ b/a\n\\ No newline\ndiff --git a b\n" }],
];

/** Writes the old files, gives the patch to `command`, and expects the new files. */
export function expectPatchToApply([command, ...args], before, after) {
  const box = sandbox();
  for (const [path, { bytes, executable }] of files(before)) {
    box.write({ [path]: bytes });
    if (executable) chmodSync(box.path(path), 0o755);
  }
  const { code, out, err } = box.run(command, args, { input: formatPatch([comparison(before, after)]) });
  expect(code, out + err).toBe(0);
  const read = (path) => ({
    bytes: readFileSync(box.path(path)),
    executable: (statSync(box.path(path)).mode & 0o100) > 0,
  });
  expect(new Map(box.list("").map((path) => [path, read(path)]))).toEqual(files(after));
}
