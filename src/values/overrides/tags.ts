import { CLOUDFORMATION_TAGS, Tagged } from "../../data/index.js";
import { fail, typos, type Warn } from "../../diagnostics/index.js";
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

/** What other tools call agc's tags, or what one might guess. */
const OTHER_NAMES: readonly (readonly [RegExp, hint: string])[] = [
  [/^!(?:remove|unset|del|drop|omit)$/, "did you mean `!delete`?"],
  [/^!overwrite$/, "did you mean `!replace`?"],
  [/^!(?:extend|concat|add|push)$/, "did you mean `!append`?"],
  [/^!(?:prepend|insert)$/, "`!append` adds to the end of a list; for another order, write the whole list"],
  [/^!(?:deep_?merge|merge[-_]?by|patch)(?::|$)/, "maps merge by themselves; for lists, write `!merge:name`"],
  [/^!(?:encrypted|age)$/, "did you mean `!secret`?"],
  [/^!(?:getattribute|getatts)$/, "did you mean `!GetAtt`?"],
];
/** Docker Compose's own, which may well be meant for an output unless they stand in an override. */
const COMPOSE_TAGS: Readonly<Record<string, string>> = { "!override": "!replace", "!reset": "!delete" };

/** Any other tag is kept for some other program, so a mistaken one of agc's or CloudFormation's would pass unseen. */
export function warnOfMistakenTag(tag: string, origin: Origin, warn: Warn): void {
  const hint = tag.length < 40 && !CLOUDFORMATION_TAGS.includes(tag) && hintFor(tag, origin);
  if (hint) warn(`\`${tag}\` means nothing to agc, and is kept as it is`, { place: placeOf(origin), hint });
}

function hintFor(tag: string, origin: Origin): string | undefined {
  const word = tag.toLowerCase();
  const own = OWN_TAGS.find((known) => typos(known, word.replace(/:.*/, ":")) <= 1);
  const foreign = word.replace(/^!fn::?/, "!");
  // A short tag is one letter away from too many others.
  const isNear = (known: string): boolean =>
    known === foreign ||
    (known.length > 3 && /^![A-Z]/.test(tag) && known[1] === foreign[1] && typos(known, foreign) <= 1);
  const near =
    own ??
    (origin.specificity && COMPOSE_TAGS[word]) ??
    CLOUDFORMATION_TAGS.find((known) => isNear(known.toLowerCase()));
  return near ? `did you mean \`${near}\`?` : OTHER_NAMES.find(([names]) => names.test(word))?.[1];
}
