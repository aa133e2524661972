import { bare, isTuple, type Value, type ValueMap } from "../../src/data/index.js";
import { AgcError, fail } from "../../src/diagnostics/index.js";
import {
  type Call,
  type Extension,
  FILTERS,
  isGiven,
  isOn,
  isUndefinedError,
  type Maybe,
  type Native,
  native,
  Range,
  textIn,
  Undefined,
  ValueSet,
} from "../../src/template/index.js";
import { LOOKUP_FUNCTIONS } from "./lookup-functions.js";
import { takingEither, takingText } from "./macro-text.js";
import { isUnsafe, PythonText } from "./python-text.js";
import { REFUSED_FILTERS, REFUSED_FUNCTIONS } from "./refused.js";

/** The writers whose results stay text in a values file, and how many arguments each takes by position. */
const KEEP_TEXT = { string: 1, to_json: 1, to_nice_json: 3, to_yaml: 1, to_nice_yaml: 2 };
const SET_FILTERS = ["union", "intersect", "difference", "symmetric_difference"];

/** The library of the Ansible dialect: the usual one without agc's functions, and with what Ansible does differently. */
export function ansibleLibrary({ filters: usual = {}, tests }: Extension): Extension {
  const all = { ...FILTERS, ...usual } as Record<string, Native>;
  const filters: Record<string, Native> = { ...all, ...REFUSED_FILTERS, unique };
  for (const [name, positional] of Object.entries(KEEP_TEXT)) {
    // Ansible goes by the name as it is written, so the full name gives ordinary text.
    filters[`ansible.builtin.${name}`] = all[name] as Native;
    filters[name] = keepingText(`ansible.builtin.${name}`, positional);
  }
  for (const name of ["mandatory", "to_yaml", "to_nice_yaml"]) filters[name] = failing(filters[name] as Native);
  filters.bool = takingEither(all.bool as Native);
  filters.from_json = takingText(all.from_json as Native);
  const fromYaml = takingEither(all.from_yaml as Native);
  filters.from_yaml = native({ ...fromYaml.agc, takesUndefined: true }, (call, value: Value) => fromYaml(call, value));
  for (const name of SET_FILTERS) filters[name] = withoutSets(name, all[name] as Native);
  return { filters, tests, globals: { ...LOOKUP_FUNCTIONS, ...REFUSED_FUNCTIONS, undef } };
}

function keepingText(name: string, positional: number): Native {
  return native(
    { params: ["*arguments", "**keywords"], keepsSecrets: true },
    (call, args: Value[], keywords: ValueMap) => {
      const text = call.text(call.filter(name, args.slice(0, positional), keywords));
      return new PythonText(text, isUnsafe(args[0] ?? null) ? "NativeJinjaUnsafeText" : "NativeJinjaText");
    },
  );
}

/** Its error is a real one, and does not just leave a variable undefined. */
function failing(filter: Native): Native {
  return native({ ...filter.agc, takesUndefined: true }, (call, ...args) => {
    try {
      return filter(call, ...args);
    } catch (error) {
      throw isUndefinedError(error) ? new AgcError(error.diagnostics) : error;
    }
  });
}

function withoutSets(name: string, filter: Native): Native {
  const isFixed = (value: Value): boolean =>
    textIn(value) !== undefined || isTuple(bare(value)) || value instanceof Range;
  return native(filter.agc, (call, a: Value, b: Value) => {
    if (!isFixed(a) || !isFixed(b)) return filter(call, a, b);
    return fail(`\`${name}\` of two texts, tuples or ranges is not supported: Ansible gives a set, in no fixed order`, {
      hint: "add `| list` to one of them",
    });
  });
}

/** Once there is a list or a map among the items, Ansible compares them all as they are, letter case included. */
const unique = native(
  { params: ["value", "case_sensitive?", "attribute?"], keepsSecrets: true },
  (call: Call, value: Value, caseSensitive: Maybe, attribute: Maybe) => {
    const items = call.items(value);
    if (isOn(attribute) || items.every(isHashable))
      return (FILTERS.unique as Native)(call, items, caseSensitive, attribute);
    const seen = new ValueSet();
    return items.filter((item) => seen.add(item));
  },
);

function isHashable(value: Value): boolean {
  const inner = bare(value);
  return isTuple(inner) ? inner.every(isHashable) : !(Array.isArray(inner) || inner instanceof Map);
}

const undef = native({ params: ["hint?"], takesUndefined: true }, (call, hint: Maybe) => {
  const given = isGiven(hint) && !(hint instanceof Undefined) ? call.text(hint) : "";
  return new Undefined(true, () => fail(given || "this variable must be given a value"));
});
