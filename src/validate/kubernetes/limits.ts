// What a schema asks of a value beyond its type. Each function says what the value must be, if it is not that.

import { goRegex } from "../../data/index.js";
import { count } from "../../diagnostics/index.js";
import { FORMATS, type Scalar } from "./scalars.js";
import type { Schema } from "./schema.js";

const PATTERNS = new Map<string, RegExp | undefined>();

export function scalarLimit(value: Scalar, schema: Schema): string | undefined {
  const format = schema.format === undefined ? undefined : FORMATS.get(schema.format);
  if (format && !format.holds(value)) return `be ${format.name}`;
  if (schema.enum && !schema.enum.includes(value))
    return `be one of ${schema.enum.map((one) => JSON.stringify(one)).join(", ")}`;
  if (typeof value === "number") return numberLimit(value, schema);
  if (typeof value !== "string") return undefined;
  const { pattern, minLength, maxLength } = schema;
  if (pattern && !PATTERNS.has(pattern)) PATTERNS.set(pattern, goRegex(pattern));
  if (pattern && PATTERNS.get(pattern)?.test(value) === false) return `match \`${pattern}\``;
  return minLength || maxLength ? sizeLimit([...value].length, minLength, maxLength, "character") : undefined;
}

export function sizeLimit(
  size: number,
  least: number | undefined,
  most: number | undefined,
  noun: string,
): string | undefined {
  if (size < (least ?? 0)) return `have at least ${count(least as number, noun)}`;
  return size > (most ?? Infinity) ? `have at most ${count(most as number, noun)}` : undefined;
}

function numberLimit(value: number, schema: Schema): string | undefined {
  const [least, most] = [schema.minimum ?? -Infinity, schema.maximum ?? Infinity];
  if (schema.exclusiveMinimum ? value <= least : value < least)
    return `be ${schema.exclusiveMinimum ? "more than" : "at least"} ${least}`;
  if (schema.exclusiveMaximum ? value >= most : value > most)
    return `be ${schema.exclusiveMaximum ? "less than" : "at most"} ${most}`;
  const times = value / Number(schema.multipleOf ?? value);
  return Math.abs(times - Math.round(times)) > 1e-9 ? `be a multiple of ${schema.multipleOf}` : undefined;
}
