import type { Comment } from "./comments.js";
import type { Branch, Tree } from "./data-tree.js";
import { expression, marked, unmarked } from "./marked.js";
import type { NamedValues } from "./named-values.js";
import { exactSuffix, groupEnvs, type Reach } from "./suffixes.js";
import { type Block, blockOf, indented, type KeyWriter, keyLines, SECTION, under } from "./yaml-lines.js";

/** The body of the data template that gives each environment its documents. */
export function dataTemplate(documents: readonly Tree[], reach: Reach, values: NamedValues): string {
  const writer = new TreeWriter(values);
  const texts = documents.map((tree) => {
    const { head, below } = writer.item(tree, reach);
    const lines = head === "" || !/^ [|"]/.test(head) ? below.map((line) => line.slice(2)) : below;
    return [...(head === "" ? [] : [head.slice(1)]), ...lines].map((line) => `${line}\n`).join("");
  });
  return unmarked(texts.join("---\n"));
}

class TreeWriter {
  constructor(private readonly values: NamedValues) {}

  /** An item of a list, or a document. One that differs as a whole is made of sections. */
  item(given: Tree, reach: Reach): Block {
    const tree = this.withName(given);
    const cases = this.cases(tree, reach);
    const [only] = cases;
    if (only?.suffix === "") return only.block;
    return { head: "", below: indented(cases.flatMap(({ suffix, block }) => under(SECTION(suffix), block))) };
  }

  private entry(key: KeyWriter, given: Tree, reach: Reach): string[] {
    const tree = this.withName(given);
    if (tree.branches.length === 0) return keyLines(key, tree.leaves, reach);
    return this.cases(tree, reach).flatMap(({ suffix, block }) => under(key(suffix), block));
  }

  /** Each version under the suffix of just its environments. */
  private cases({ leaves, branches }: Tree, reach: Reach): { suffix: string; block: Block }[] {
    return [
      ...branches.map((branch) => {
        const inner = exactSuffix(branch.envs, reach);
        return { suffix: inner.suffix, block: this.branch(branch, inner.reach) };
      }),
      ...Array.from(groupEnvs(leaves), ([text, envs]) => ({
        suffix: exactSuffix(envs, reach).suffix,
        block: blockOf(text),
      })),
    ];
  }

  private branch(branch: Branch, reach: Reach): Block {
    const lines =
      "entries" in branch
        ? branch.entries.flatMap(({ key, tree, comment }) => commented(this.entry(key, tree, reach), comment))
        : branch.items.flatMap((tree) => afterDash(this.item(tree, reach)));
    return { head: branch.tag ? ` ${branch.tag}` : "", below: indented(lines) };
  }

  /** Values that differ in the same way in several places are set once, in `module.yaml`. */
  private withName(tree: Tree): Tree {
    for (const { texts, hints, before } of tree.candidates) {
      const name = this.values.sharedName(texts, hints);
      if (name === undefined) continue;
      return { ...tree, leaves: new Map(Array.from(texts.keys(), (env) => [env, ` ${before}${expression(name)}`])) };
    }
    return tree;
  }
}

function commented([first = "", ...rest]: readonly string[], { above, beside }: Comment): string[] {
  return [...above.map(marked), beside === "" ? first : `${first} ${marked(beside)}`, ...rest];
}

/** The comments on an item's first key go above its dash. */
function afterDash({ head, below }: Block): string[] {
  if (head !== "") return [`-${head}`, ...below];
  const start = below.findIndex((line) => !line.startsWith("  #"));
  return below.map((line, index) => (index > start ? line : (index === start ? "- " : "") + line.slice(2)));
}
