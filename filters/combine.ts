import { deepmergeCustom } from "deepmerge-ts";
import { equals, inheritKeySpelling, type Value, type ValueMap } from "../src/data/index.js";
import { asChoice, asMap, type Call, isOn, keyIn, type Maybe, native, ValueSet } from "../src/template/index.js";
import { flatten } from "./collections.js";

type ListMerge = (under: Value[], over: Value[]) => Value[];

const LIST_MERGES = {
  replace: (_under, over) => over,
  keep: (under) => under,
  append: (under, over) => [...under, ...over],
  prepend: (under, over) => [...over, ...under],
  append_rp: (under, over) => [...without(under, over), ...over],
  prepend_rp: (under, over) => [...over, ...without(under, over)],
} satisfies Record<string, ListMerge>;

/** Ansible's `combine`: a later map wins. */
export const combine = native(
  { params: ["value", "*others", "recursive?", "list_merge?"], keepsSecrets: true },
  (call, first: Value, others: Value[], recursive: Maybe, listMerge: Value = "replace") => {
    const way = asChoice(listMerge, "`list_merge`", Object.keys(LIST_MERGES) as (keyof typeof LIST_MERGES)[]);
    const merge = merger(call, isOn(recursive), LIST_MERGES[way]);
    const maps = flatten([first, ...others], 1, true).map((map) => asMap(map, "each value to combine"));
    return maps.length === 0 ? new Map() : maps.reduceRight((over, under) => merge(under, over));
  },
);

function merger(call: Call, recursive: boolean, mergeLists: ListMerge): (under: ValueMap, over: ValueMap) => ValueMap {
  const merge = deepmergeCustom({
    mergeArrays: (lists) => mergeLists(lists[0] as Value[], lists[1] as Value[]),
    mergeMaps: (maps, utils, nested) => {
      const [under, over] = [maps[0] as ValueMap, maps[1] as ValueMap];
      // Ansible leaves equal maps alone, even where it would append their lists.
      if ((nested && !recursive) || equals(under, over)) return inheritKeySpelling(new Map(over), over);
      const lower = keyedAs(over, under, call);
      const merged = utils.defaultMergeFunctions.mergeMaps([lower, keyedAs(lower, over, call)], utils, nested);
      return inheritKeySpelling(merged as ValueMap, under, over);
    },
  });
  return merge as (under: unknown, over: unknown) => ValueMap;
}

/** `map` with each key in the form that `model` has for it, so that a template's `80` meets a file's `80:`. */
function keyedAs(model: ValueMap, map: ValueMap, call: Call): ValueMap {
  return new Map(Array.from(map, ([key, item]) => [keyIn(model, key, call) ?? key, item]));
}

function without(items: Value[], unwanted: Value[]): Value[] {
  const set = new ValueSet(unwanted);
  return items.filter((item) => !set.has(item));
}
