import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Warn } from "../diagnostics/index.js";
import { kindAt, trying } from "../store/index.js";
import { readTree, type Tree } from "./tree.js";

/** npm leaves a `.gitignore` out of a package, so it is kept there without its dot. */
const RENAMED = new Map([["gitignore", ".gitignore"]]);

/**
 * A boilerplate's tree, with the files that the built-in ones have in common: the CI jobs, `package.json` and
 * `.gitignore`. A repository that has one of those has more in it than agc's part, so it keeps its own.
 */
export function withCommonFiles(tree: Tree, common: string, target: string, warn: Warn): Tree {
  const added: Tree = new Map();
  for (const [stored, item] of readTree(common)) {
    const path = RENAMED.get(stored) ?? stored;
    const own = join(target, path);
    if (item.kind !== "file" || !kindAt(own)) added.set(path, item);
    else if (kindAt(own) !== "file" || !item.bytes.equals(trying("read", own, () => readFileSync(own))))
      warn(`kept your \`${path}\``, { hint: `the boilerplate's is ${join(common, stored)}` });
  }
  return new Map([...added, ...tree]);
}
