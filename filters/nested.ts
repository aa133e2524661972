import { bare, isTuple, tuple, type Value, type ValueMap } from "../src/data/index.js";
import { fail } from "../src/diagnostics/index.js";
import {
  asChoice,
  asList,
  asMap,
  asText,
  type Call,
  isGiven,
  isOn,
  keyIn,
  type Maybe,
  type Native,
  setKey,
} from "../src/template/index.js";
import { field, moving } from "./collections.js";

/** Filters that look into the maps in a list or map. */
export const NESTED_FILTERS: Record<string, Native> = {
  extract: moving(["container", "morekeys?"], (call, key: Value, container: Value, more: Maybe) => {
    const rest = !isGiven(more) ? [] : Array.isArray(more) && !isTuple(more) ? more : [more];
    return [key, ...rest].reduce((owner: Value, step) => call.item(owner, step), container);
  }),

  subelements: moving(["subelements", "skip_missing?"], (call, value: Value, path: Value, skip: Maybe) => {
    const inner = bare(path);
    const keys = Array.isArray(inner) ? inner : asText(path, "`subelements`").split(".");
    return membersOf(value).flatMap((member) => {
      let found = member;
      for (const key of keys) {
        if (isOn(skip) && keyIn(asMap(found, "each item"), key, call) === undefined) return [];
        found = field(call, found, key);
      }
      return asList(found, "what `subelements` finds").map((item) => tuple([member, item]));
    });
  }),

  rekey_on_member: moving(["key", "duplicates?"], rekey),
};

function membersOf(value: Value): Value[] {
  const inner = bare(value);
  return inner instanceof Map ? [...inner.values()] : asList(value, "the value");
}

function rekey(call: Call, value: Value, name: Value, duplicates: Value = "error"): Value {
  const unique = asChoice(duplicates, "`duplicates`", ["error", "overwrite"]) === "error";
  const map: ValueMap = new Map();
  for (const member of membersOf(value)) {
    const key = field(call, member, name);
    if (unique && keyIn(map, key, call) !== undefined) fail(`two items have the same \`${call.text(name)}\``);
    setKey(map, key, member, call);
  }
  return map;
}
