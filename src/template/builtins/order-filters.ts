import { compare, equals, type Tuple, tuple, type Value, Wrapped } from "../../data/index.js";
import { type Call, type Native, native } from "../callable.js";
import { asChoice, asMap, isOn, type Maybe, textIn } from "./arguments.js";
import { hashable } from "./containers.js";
import { generated, pairsOf } from "./iterables.js";
import { orNoItem } from "./list-filters.js";
import { comparedBy, getter, sorted, ValueSet } from "./ordering.js";
import { onItems } from "./secrets.js";

const BY_ATTRIBUTE = ["value", "case_sensitive?", "attribute?"];

export const ORDER_FILTERS: Record<string, Native> = {
  sort: onItems("sort", ["value", "reverse?", "case_sensitive?", "attribute?"], sort),
  dictsort: native({ params: ["value", "case_sensitive?", "by?", "reverse?"], keepsSecrets: true }, dictsort),
  unique: onItems("unique", BY_ATTRIBUTE, unique),
  min: extreme("smallest", -1),
  max: extreme("largest", 1),
  groupby: onItems("groupby", ["value", "attribute", "default?", "case_sensitive?"], groupby),
};

/** A pair that also has names for its two items. */
class Group extends Wrapped {
  readonly value: Tuple;

  constructor(
    readonly grouper: Value,
    readonly list: Value[],
  ) {
    super();
    this.value = tuple([grouper, list]);
  }

  override attribute(name: string): Value | undefined {
    return name === "grouper" || name === "list" ? this[name] : undefined;
  }
}

function sort(call: Call, value: Value, reverse: Maybe, caseSensitive: Maybe, attribute: Value = null): Value {
  const attributes = textIn(attribute)?.split(",") ?? [attribute];
  const keys = attributes.map((one) => comparedBy(getter(call, one), caseSensitive));
  return sorted(call.items(value), (item) => keys.map((keyOf) => keyOf(item)), isOn(reverse));
}

function dictsort(_call: Call, value: Value, caseSensitive: Maybe, by: Value = "key", reverse: Maybe): Value {
  const side = asChoice(by, "`by`", ["key", "value"]) === "key" ? 0 : 1;
  const keyOf = comparedBy((pair) => (pair as Value[])[side] as Value, caseSensitive);
  return sorted(pairsOf(asMap(value, "the value")), keyOf, isOn(reverse));
}

function unique(call: Call, value: Value, caseSensitive: Maybe, attribute: Maybe): Value {
  const keyOf = comparedBy(getter(call, attribute), caseSensitive);
  const seen = new ValueSet();
  // Jinja2 cannot tell lists and maps apart here. Outside `--compat` there is no reason to refuse them.
  const isNew = (key: Value): boolean => seen.add(call.rules.printing === "python" ? hashable(key) : key);
  const items = call.items(value).filter((item) => isNew(keyOf(item)));
  return generated(items, call.rules);
}

function extreme(which: string, direction: number): Native {
  return onItems(which, BY_ATTRIBUTE, (call, value: Value, caseSensitive: Maybe, attribute: Maybe) => {
    const keyOf = comparedBy(getter(call, attribute), caseSensitive);
    let best: { item: Value; key: Value } | undefined;
    for (const item of call.items(value)) {
      const key = keyOf(item);
      if (!best || direction * compare(key, best.key) > 0) best = { item, key };
    }
    return orNoItem(best?.item, which, call);
  });
}

function groupby(call: Call, value: Value, attribute: Value, fallback: Maybe, caseSensitive: Maybe): Value {
  const get = getter(call, attribute, fallback);
  const keyOf = comparedBy(get, caseSensitive);
  const groups: Group[] = [];
  for (const item of sorted(call.items(value), keyOf)) {
    const open = groups.at(-1);
    if (open && equals(keyOf(open.list[0] as Value), keyOf(item))) open.list.push(item);
    else groups.push(new Group(get(item), [item]));
  }
  return groups;
}
