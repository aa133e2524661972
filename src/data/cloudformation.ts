import type { Warn } from "../diagnostics/index.js";
import { bare, Opaque, Spelled, Tagged, type Value, Wrapped } from "./value.js";

const UNPREFIXED = new Set(["Ref", "Condition"]);
const FUNCTIONS = new Set(
  `And Base64 Cidr Contains EachMemberEquals EachMemberIn Equals FindInMap GetAtt GetAZs GetStackOutput If ImportValue
   Join Length Not Or RefAll Select Split Sub ToJsonString Transform ValueOf ValueOfAll`.split(/\s+/),
);

export const CLOUDFORMATION_TAGS: readonly string[] = [...UNPREFIXED, ...FUNCTIONS].map((name) => `!${name}`);

/** What stands for a tagged value in a format without tags: CloudFormation's long form, or else the bare value. */
export function longForm({ tag, value }: Tagged, warn?: Warn): Value {
  const name = tag.slice(1);
  if (UNPREFIXED.has(name)) return new Map([[name, value]]);
  if (!FUNCTIONS.has(name)) {
    const hint = "only YAML has tags: write it as YAML, or spell the value out as its reader wants it";
    if (!tag.startsWith("!!")) warn?.(`the tag \`${tag}\` is dropped`, { hint });
    return value;
  }
  const inner = bare(value);
  const dotted = name === "GetAtt" && typeof inner === "string" ? /^([^.]*)\.(.*)$/s.exec(inner) : null;
  return new Map([[`Fn::${name}`, dotted ? dotted.slice(1) : value]]);
}

/** What a format without tags writes for a value: data that has no wrapper but its spelling. */
export function withoutTag(value: Value, warn?: Warn): Value {
  if (value instanceof Tagged) return withoutTag(longForm(value, warn), warn);
  if (value instanceof Opaque) return withoutTag(value.toData());
  return value instanceof Wrapped && !(value instanceof Spelled) ? withoutTag(value.value) : value;
}
