import { isBlank, keysDiffer, type Node, type Value } from "../../data/index.js";
import type { Draft, Origin } from "../draft.js";
import type { Document } from "../expressions/document.js";

/** What is known of a part of a parsed file: the holes in it, and its draft for the values that they last had. */
interface Known {
  /** None if anything but its holes could make it differ between environments. */
  readonly holes: readonly number[] | undefined;
  last?: { readonly values: readonly Value[]; readonly draft: Draft };
}

const KNOWN = new WeakMap<Node, Known>();
const UNSEEN: Known = { holes: undefined };

/**
 * The draft of a list or map, from `make` or from the last environment. A part with no override, no tag, no blank
 * and no expression in a key is the same wherever its expressions give the same text and integers, and a draft never changes.
 */
export function sharedDraft(node: Node, origin: Origin, document: Document, make: () => Draft): Draft | undefined {
  const known = KNOWN.get(node);
  // A file that is parsed anew for each environment is seen once, and is not worth a look.
  if (!known) {
    KNOWN.set(node, UNSEEN);
    return undefined;
  }
  const found = known === UNSEEN ? findHoles(node, document) : known;
  const values = found.holes && document.readyValues(found.holes);
  if (!values) return undefined;
  const { last } = found;
  // An alias is the same node under another key, and so has another origin.
  if (last?.draft.origin.at === origin.at && last.values.every((value, index) => value === values[index]))
    return last.draft;
  found.last = { values, draft: make() };
  return found.last.draft;
}

function findHoles(root: Node, document: Document): Known {
  const holes: number[] = [];
  const isPlain = (node: Node): boolean => {
    if (node.tag !== undefined || isBlank(node)) return false;
    if (node.kind === "list") return node.items.every(isPlain);
    if (node.kind === "scalar") holes.push(...document.holesIn(node.text));
    return (
      node.kind === "scalar" ||
      (keysDiffer(node.pairs) &&
        node.pairs.every(
          ({ key, value }) => !/@|^<<$|^:/.test(key.text) && !document.hasMarker(key.text) && isPlain(value),
        ))
    );
  };
  const known = { holes: isPlain(root) ? holes : undefined };
  KNOWN.set(root, known);
  return known;
}
