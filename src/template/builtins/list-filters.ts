import { bare, isTrue, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { type Call, type Native, native } from "../callable.js";
import { Undefined } from "../special-values.js";
import { asInteger, asText, checkListLength, isGiven, type Maybe, textIn } from "./arguments.js";
import { lengthOf } from "./containers.js";
import { generated, OneShot } from "./iterables.js";
import { asSafeAs } from "./markup.js";
import { add } from "./operators.js";
import { type Getter, getter } from "./ordering.js";
import { onItems } from "./secrets.js";
import { joinTexts, reverseText } from "./strings.js";
import { truthOf } from "./truth.js";

const length = onItems("length", ["obj"], (_call, value: Value) => lengthOf(value));

export const LIST_FILTERS: Record<string, Native> = {
  length,
  count: length,
  list: onItems("list", ["value"], (call, value: Value) => call.items(value).slice()),

  first: onItems("first", ["seq"], (call, value: Value) =>
    orNoItem(value instanceof OneShot ? value.next() : call.items(value)[0], "first", call),
  ),

  last: onItems("last", ["seq"], (call, value: Value) => {
    if (value instanceof OneShot) fail("a generator has no last item", { hint: "add `| list`" });
    return orNoItem(call.items(value).at(-1), "last", call);
  }),

  reverse: onItems("reverse", ["value"], (call, value: Value) => {
    const text = textIn(value);
    if (text !== undefined) return asSafeAs(value, reverseText(text));
    const items = call.items(value).toReversed();
    return value instanceof OneShot ? items : generated(items, call.rules);
  }),

  join: onItems("join", ["value", "d?", "attribute?"], (call, value: Value, between: Value = "", attribute: Maybe) => {
    const get = getter(call, attribute);
    const texts = call.items(value).map((item) => call.text(get(item)));
    return joinTexts(texts, call.text(between));
  }),

  sum: onItems(
    "sum",
    ["iterable", "attribute?", "start?"],
    (call, value: Value, attribute: Maybe, start: Value = 0) => {
      if (typeof bare(start) === "string") fail("`sum` does not add up text", { hint: "use `join`" });
      const get = getter(call, attribute);
      return call.items(value).reduce((total: Value, item) => add(total, get(item), call.rules), start);
    },
  ),

  batch: onItems("batch", ["value", "linecount", "fill_with?"], batch),
  slice: onItems("slice", ["value", "slices", "fill_with?"], columns),

  map: onItems("map", ["value", "*args", "**kwargs"], (call, value: Value, args: Value[], keywords: ValueMap) =>
    generated(isTrue(value) ? call.items(value).map(mapping(call, args, keywords)) : [], call.rules),
  ),

  select: choosing(true, "item"),
  reject: choosing(false, "item"),
  selectattr: choosing(true, "attribute"),
  rejectattr: choosing(false, "attribute"),
};

/** An undefined value for what an empty list does not have. */
export function orNoItem(item: Maybe, which: string, call: Call): Value {
  if (item !== undefined) return item;
  return new Undefined(call.rules.strictUndefined, () =>
    fail(`there is no ${which} item, as there are no items`, { hint: "add `| default(...)` if there may be none" }),
  );
}

function batch(call: Call, value: Value, linecount: Value, fill: Maybe): Value {
  const size = asInteger(linecount, "`linecount`");
  const rows: Value[][] = [];
  let row: Value[] = [];
  for (const item of call.items(value)) {
    if (row.length === size) {
      rows.push(row);
      row = [];
    }
    row.push(item);
  }
  if (row.length === 0) return generated(rows, call.rules);
  if (isGiven(fill)) {
    checkListLength(size);
    while (row.length < size) row.push(fill);
  }
  return generated([...rows, row], call.rules);
}

function columns(call: Call, value: Value, slices: Value, fill: Maybe): Value {
  const count = asInteger(slices, "`slices`");
  if (count === 0) fail("`slices` cannot be zero");
  checkListLength(count);
  const items = call.items(value);
  const longer = items.length % count;
  const startOf = (index: number): number => index * Math.floor(items.length / count) + Math.min(index, longer);
  const all = Array.from({ length: count }, (_, index) => {
    const column = items.slice(startOf(index), startOf(index + 1));
    return isGiven(fill) && index >= longer ? [...column, fill] : column;
  });
  return generated(all, call.rules);
}

function mapping(call: Call, [name, ...args]: Value[], keywords: ValueMap): Getter {
  if (name !== undefined) {
    const filter = asText(name, "the name of a filter");
    return (item) => call.filter(filter, [item, ...args], keywords);
  }
  if (!keywords.has("attribute")) fail("`map` needs the name of a filter, or `attribute=`");
  const stray = [...keywords.keys()].find((keyword) => keyword !== "attribute" && keyword !== "default");
  if (stray !== undefined) fail(`\`map(attribute=...)\` has no argument \`${stray}\``);
  return getter(call, keywords.get("attribute"), keywords.get("default"));
}

function choosing(wanted: boolean, subject: "item" | "attribute"): Native {
  const signature = { params: ["value", "*args", "**kwargs"], keepsSecrets: true };
  return native(signature, (call, value: Value, given: Value[], keywords: ValueMap) => {
    if (!isTrue(value)) return generated([], call.rules);
    if (subject === "attribute" && given.length === 0) fail("the name of an attribute is missing");
    const [attribute, name, ...args] = subject === "attribute" ? given : [null, ...given];
    const get = getter(call, attribute);
    const passes = (one: Value): boolean =>
      name === undefined ? truthOf(call, one) : call.test(asText(name, "the name of a test"), [one, ...args], keywords);
    const chosen = call.items(value).filter((item) => passes(get(item)) === wanted);
    return generated(chosen, call.rules);
  });
}
