import { bare, describe, Float, isTuple, Timestamp, type Value } from "../../src/data/index.js";
import { fail } from "../../src/diagnostics/index.js";
import { MapView, Markup, native, Range, Undefined } from "../../src/template/index.js";
import { PythonText, Unreadable } from "./python-text.js";

/** The name of the class that Python has for a value. */
export const typeDebug = native(
  { params: ["value"], takesUndefined: true, keepsSecrets: true },
  (call, value: Value) => {
    if (value instanceof Unreadable && value.isVault) return "AnsibleVaultEncryptedUnicode";
    if (value instanceof PythonText) return value.className;
    if (value instanceof Markup) return "Markup";
    const inner = bare(value);
    if (inner instanceof Undefined) return call.rules.typeTestUndefined ? "AnsibleUndefined" : inner.raise();
    if (inner === null) return "NoneType";
    if (typeof inner !== "object")
      return typeof inner === "string" ? "str" : typeof inner === "boolean" ? "bool" : "int";
    if (inner instanceof Float) return "float";
    if (inner instanceof Map) return "dict";
    if (Array.isArray(inner))
      return inner !== value && isTuple(inner) ? "_GroupTuple" : isTuple(inner) ? "tuple" : "list";
    if (inner instanceof Range) return "range";
    if (inner instanceof MapView) return `dict_${inner.part}`;
    if (inner instanceof Timestamp) return inner.attribute("hour") === undefined ? "date" : "datetime";
    return fail(`\`type_debug\` has no name for ${describe(value)}`);
  },
);
