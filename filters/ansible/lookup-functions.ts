import { bare, type Value, type ValueMap } from "../../src/data/index.js";
import {
  asChoice,
  asText,
  type Call,
  type Host,
  isOn,
  type Maybe,
  type Native,
  native,
} from "../../src/template/index.js";
import { PythonText, staysText } from "./python-text.js";

/** Lookups need the variables and the role's folders, so the compile does them. */
export interface AnsibleHost extends Host {
  lookup(name: string, terms: Value[], options: ValueMap, lenient: boolean): Value[];
}

const query = lookupFunction(true);

export const LOOKUP_FUNCTIONS: Record<string, Native> = { lookup: lookupFunction(false), query, q: query };

function lookupFunction(alwaysList: boolean): Native {
  return native(
    { params: ["name", "*terms", "wantlist?", "errors?", "**options"], keepsSecrets: true },
    (call: Call, name: Value, terms: Value[], wantList: Maybe, errors: Value = "strict", options: ValueMap) => {
      const lenient = asChoice(errors, "`errors`", ["strict", "warn", "ignore"]) !== "strict";
      const found = (call.host as AnsibleHost).lookup(asText(name, "the name of a lookup"), terms, options, lenient);
      if (alwaysList || isOn(wantList)) return found;
      return found.length > 0 ? joined(found) : lenient ? null : found;
    },
  );
}

/** Texts are joined by commas. Anything else stays a list, unless there is only one. */
function joined(found: Value[]): Value {
  const texts = found.map(bare);
  if (texts.some((text) => typeof text !== "string")) return found.length === 1 ? (found[0] as Value) : found;
  return new PythonText(texts.join(","), staysText(found[0] as Value) ? "NativeJinjaUnsafeText" : "AnsibleUnsafeText");
}
