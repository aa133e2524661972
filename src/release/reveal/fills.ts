import { type Node, placeholdersIn } from "../../data/index.js";
import { childrenOf } from "../../validate/read-back/formats.js";

export function hasPlaceholder(text: string): boolean {
  return placeholdersIn(text).length > 0;
}

export function isPlaceholder(text: string): boolean {
  return placeholdersIn(text)[0]?.text === text.trim();
}

/** Whether `text` is `pattern` with any text for each placeholder. Quotes there depend on the value, so do not count. */
export function fills(text: string, pattern: string): boolean {
  if (text === pattern) return true;
  const holes = placeholdersIn(pattern).map((hole) => hole.text);
  if (holes.length === 0) return false;
  const wordsOf = (some: string): string => some.replace(/[^\p{L}\p{N}_]/gu, "");
  const parts = holes.reduce((all, hole) => all.flatMap((part) => part.split(hole)), [pattern]).map(wordsOf);
  const [first = "", last = ""] = [parts.shift(), parts.pop()];
  const words = wordsOf(text);
  let at = first.length;
  for (const part of parts) {
    const found = words.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return words.startsWith(first) && words.slice(at).endsWith(last);
}

/** The first node of `reviewed` that `real` does not have, with something for each placeholder. */
export function firstUnfilled(reviewed: Node, real: Node): Node | undefined {
  if (reviewed.kind === "scalar") {
    const isSame = real.kind === "scalar" && fills(real.text, reviewed.text) && real.tag === reviewed.tag;
    return isSame || isPlaceholder(reviewed.text) ? undefined : reviewed;
  }
  if (real.kind !== reviewed.kind || real.tag !== reviewed.tag) return reviewed;
  const [wanted, got] = [childrenOf(reviewed), childrenOf(real)];
  if (wanted.length !== got.length && reviewed.kind === "list" && isCutUp(wanted, got)) return undefined;
  for (const [index, child] of wanted.entries()) {
    const other = got[index];
    const unfilled = other ? firstUnfilled(child, other) : child;
    if (unfilled) return unfilled;
  }
  return got.length > wanted.length ? (wanted.at(-1) ?? reviewed) : undefined;
}

/** A filter such as `split` or `aws_userdata` makes several items of one secret. */
function isCutUp(wanted: readonly Node[], got: readonly Node[]): boolean {
  const joined = (items: readonly Node[]): string =>
    items.map((item) => (item.kind === "scalar" ? item.text : "")).join("");
  const areTexts = [...wanted, ...got].every(({ kind }) => kind === "scalar");
  return areTexts && got.length > wanted.length && hasPlaceholder(joined(wanted)) && fills(joined(got), joined(wanted));
}
