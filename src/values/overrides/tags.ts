import { Tagged } from "../../data/index.js";
import { fail, slips, type Warn } from "../../diagnostics/index.js";
import { type Draft, type Origin, opened, pending, placeOf, settled } from "../draft.js";
import { describeDraft } from "./merge.js";

const OWN_TAGS = ["!replace", "!append", "!delete", "!secret", "!merge:"];

/** Whether a tag says how its value merges, or only says what YAML would have assumed. */
export function isMergeTag(tag: string | undefined): tag is string {
  return tag !== undefined && /^!(?:replace|append|delete|merge(?::.*)?|!seq)$/.test(tag);
}

export function withMergeTag(tag: string, draft: Draft): Draft {
  const { origin } = draft;
  if (tag === "!delete") return { kind: "deleted", origin };
  if (draft.kind === "pending") return pending(origin, () => withMergeTag(tag, settled(draft)));
  const inner = opened(draft);
  if (tag === "!replace" || tag === "!!seq") return inner.kind === "map" ? { ...inner, replace: true } : inner;
  if (inner.kind !== "list") fail(`\`${tag}\` takes a list, not ${describeDraft(inner)}`, { place: placeOf(origin) });
  if (tag === "!append") return { ...inner, extend: {} };
  const by = tag.slice("!merge:".length);
  if (by === "")
    fail("`!merge` needs the key that pairs the items", { place: placeOf(origin), hint: "write `!merge:name`" });
  return { ...inner, extend: { by } };
}

/** A draft under a merge tag that is not to act, but to be written out again. */
export function keptTag(tag: string, draft: Draft): Draft {
  if (draft.kind === "pending") return pending(draft.origin, () => keptTag(tag, settled(draft)));
  if (draft.kind === "leaf") return { ...draft, value: new Tagged(tag, draft.value ?? "") };
  return draft.kind === "map" || draft.kind === "list" ? { ...draft, tag } : draft;
}

/** Any other tag is kept for some other program, so a misspelt one of agc's would pass unseen. */
export function warnOfSlip(tag: string, origin: Origin, warn: Warn): void {
  const word = tag.toLowerCase().replace(/:.*/, ":");
  const near = word.length < 10 ? OWN_TAGS.find((own) => slips(own, word) <= 1) : undefined;
  if (near)
    warn(`\`${tag}\` means nothing to agc, and is kept as it is`, {
      place: placeOf(origin),
      hint: `did you mean \`${near}\`?`,
    });
}
