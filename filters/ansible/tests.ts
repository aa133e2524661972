import { bare, Float, isTrue, numberOf, type Value, type ValueMap } from "../../src/data/index.js";
import { hashable } from "../../src/template/builtins/containers.js";
import {
  asMap,
  asText,
  contains,
  isOn,
  type Maybe,
  type Native,
  native,
  strip,
  textIn,
  ValueSet,
} from "../../src/template/index.js";
import { urlParts } from "../paths.js";
import { Unreadable } from "./python-text.js";

const subset = native(["a", "b"], (call, a: Value, b: Value) => isSubset(call.items(a), call.items(b)));
const superset = native(["a", "b"], (call, a: Value, b: Value) => isSubset(call.items(b), call.items(a)));
const nan = native(
  ["value"],
  (_call, value: Value) => bare(value) instanceof Float && Number.isNaN(numberOf(bare(value))),
);
const abs = native(["path"], (_call, path: Value) => asText(path, "the path").startsWith("/"));

const failed = ofResult((result) => flag(result, "failed"));
const succeeded = ofResult((result) => !flag(result, "failed"));
const skipped = ofResult((result) => flag(result, "skipped"));
const changed = ofResult((result) => {
  const inner = result.has("changed") ? undefined : bare(result.get("results") ?? null);
  if (!Array.isArray(inner) || !(bare(inner[0] ?? null) instanceof Map)) return flag(result, "changed");
  return inner.some((one) => flag(asMap(one, "each result"), "changed"));
});

/** The tests of `ansible.builtin` that are not about versions or regular expressions. */
export const ANSIBLE_TESTS: Record<string, Native> = {
  any: native(["value"], (call, value: Value) => call.items(value).some(isTrue)),
  all: native(["value"], (call, value: Value) => call.items(value).every(isTrue)),
  contains: native(["seq", "value"], (call, container: Value, item: Value) => contains(container, item, call)),
  ...{ subset, issubset: subset, superset, issuperset: superset, nan, isnan: nan, abs, is_abs: abs },

  truthy: native(["value", "convert_bool?"], (_call, value: Value, convert: Maybe) => isTruthy(value, convert)),
  falsy: native(["value", "convert_bool?"], (_call, value: Value, convert: Maybe) => !isTruthy(value, convert)),
  vault_encrypted: native(
    { params: ["value"], keepsSecrets: true },
    (_call, value: Value) => value instanceof Unreadable && value.isVault,
  ),

  uri: ofUri(() => true),
  url: ofUri(({ scheme, netloc }) => netloc !== "" || scheme === "file"),
  urn: ofUri(({ scheme }) => scheme === "urn"),

  ...{ failed, failure: failed, succeeded, success: succeeded, successful: succeeded },
  ...{ changed, change: changed, skipped, skip: skipped },
  unreachable: ofResult((result) => flag(result, "unreachable")),
  reachable: ofResult((result) => !flag(result, "unreachable")),
  started: ofResult((result) => numberOf(bare(result.has("started") ? (result.get("started") as Value) : 1)) === 1),
  finished: ofResult((result) => numberOf(bare(result.has("finished") ? (result.get("finished") as Value) : 1)) === 1),
};

function isSubset(some: Value[], all: Value[]): boolean {
  const set = new ValueSet(all.map(hashable));
  return some.map(hashable).every((item) => set.has(item));
}

function isTruthy(value: Value, convert: Maybe): boolean {
  const text = isOn(convert) ? textIn(value) : undefined;
  return isTrue(value) && !(text !== undefined && /^(?:n|no|off|0|false|f)$/i.test(strip(text)));
}

/** A test of what a task has registered. */
function ofResult(holds: (result: ValueMap) => boolean): Native {
  return native(["result"], (_call, result: Value) => holds(asMap(result, "a task's result")));
}

function flag(result: ValueMap, key: string): boolean {
  return isOn(result.get(key));
}

function ofUri(holds: (parts: { scheme: string; netloc: string }) => boolean): Native {
  return native(["value", "schemes?"], (call, value: Value, schemes: Maybe) => {
    const text = textIn(value) ?? (isTrue(value) ? undefined : "");
    const parts = text === undefined ? undefined : urlParts(text);
    return parts !== undefined && (!isOn(schemes) || contains(schemes as Value, parts.scheme, call)) && holds(parts);
  });
}
