import { bare, Opaque, Spelled, Tagged, type Value, Wrapped } from "./value.js";

const UNPREFIXED = new Set(["Ref", "Condition"]);
const FUNCTIONS = new Set(
  `And Base64 Cidr Contains EachMemberEquals EachMemberIn Equals FindInMap GetAtt GetAZs If ImportValue Join Length
   Not Or RefAll Select Split Sub ToJsonString Transform ValueOf ValueOfAll`.split(/\s+/),
);

/** What stands for a tagged value in a format without tags: CloudFormation's long form, or else the bare value. */
export function longForm({ tag, value }: Tagged): Value {
  const name = tag.slice(1);
  if (UNPREFIXED.has(name)) return new Map([[name, value]]);
  if (!FUNCTIONS.has(name)) return value;
  const inner = bare(value);
  const dotted = name === "GetAtt" && typeof inner === "string" ? /^([^.]*)\.(.*)$/s.exec(inner) : null;
  return new Map([[`Fn::${name}`, dotted ? dotted.slice(1) : value]]);
}

/** What a format without tags writes for a value: data that has no wrapper but its spelling. */
export function withoutTag(value: Value): Value {
  if (value instanceof Tagged) return withoutTag(longForm(value));
  if (value instanceof Opaque) return withoutTag(value.toData());
  return value instanceof Wrapped && !(value instanceof Spelled) ? withoutTag(value.value) : value;
}
