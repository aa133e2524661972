import { bare, jsonKey, type Plain, Tagged, toPlain, type Value, WordBoolean } from "../data/index.js";
import { pathText } from "../values/index.js";
import type { JsonSchema } from "../values/schema.js";
import type { Violation } from "../values/schema-violations.js";
import type { DataDocument } from "./documents.js";
import type { Failure } from "./failure.js";

export function checkDocument(document: DataDocument, schema: JsonSchema): Failure[] {
  const violations = schema.violations(toPlain(document.value));
  const asWords = violations.length > 0 ? schema.violations(withWords(document.value)) : [];
  return violations.flatMap((violation): Failure | [] => {
    const { keys, inKey, rule, notes, hint } = violation;
    const way = wayTo(document.value, keys);
    // What `!Ref x` stands for is known only to the file's reader.
    if (way.slice(0, inKey ? -1 : undefined).some((value) => value instanceof Tagged)) return [];
    const spot = document.spot(keys, inKey);
    const name = spot.path.length > 0 ? `\`${pathText(spot.path)}\`` : "the document";
    const last = way.at(-1);
    if (last instanceof WordBoolean && !asWords.some((other) => isAt(other, keys))) {
      const message = `${name} must be text, and a reader of YAML 1.1 takes \`${last.text}\` for a boolean`;
      return { severity: "warning", message, notes, hint: "put it in quotes", spot };
    }
    return { severity: "error", message: `${name} ${rule}`, notes, hint, spot };
  });
}

function isAt(violation: Violation, keys: readonly string[]): boolean {
  return pathText(violation.keys) === pathText(keys);
}

/** The data as YAML 1.2 has it, in which `no` and `on` are text. */
function withWords(value: Value): Plain {
  if (value instanceof WordBoolean) return value.text;
  const inner = bare(value);
  if (Array.isArray(inner)) return inner.map(withWords);
  if (!(inner instanceof Map)) return toPlain(inner);
  return Object.fromEntries(Array.from(inner, ([key, item]) => [jsonKey(key), withWords(item)]));
}

/** The values from the top down to the one at these keys. */
function wayTo(top: Value, [key, ...rest]: readonly string[]): Value[] {
  const inner = bare(top);
  const parts = inner instanceof Map || Array.isArray(inner) ? [...inner.entries()] : [];
  const part = parts.find(([name]) => jsonKey(name) === key);
  return part ? [top, ...wayTo(part[1], rest)] : [top];
}
