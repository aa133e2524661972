import { compareSides } from "../../src/diff/comparison.js";

/** Files from `{path: content}`. A path that ends in `*` is executable. */
export function files(contents) {
  return new Map(
    Object.entries(contents).map(([path, content]) => [
      path.replace(/\*$/, ""),
      { bytes: Buffer.from(content), executable: path.endsWith("*") },
    ]),
  );
}

export function comparison(before, after, name = "uat") {
  return compareSides(
    { name: `${name}/1`, origin: "builds", files: files(before) },
    { name: `${name}/2`, origin: "sources", files: files(after) },
  );
}

/** `amount` lines, each made from its index. */
export function lines(amount, line) {
  return Array.from({ length: amount }, (_, index) => `${line(index)}\n`).join("");
}
