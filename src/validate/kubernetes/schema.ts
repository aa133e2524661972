import { goRegex } from "../../data/index.js";
import { didYouMean } from "../../diagnostics/index.js";
import type { Path } from "../../values/index.js";

/** The part of OpenAPI that Kubernetes uses. */
export interface Schema {
  readonly $ref?: string;
  readonly type?: string;
  readonly format?: string;
  readonly nullable?: boolean;
  readonly default?: unknown;
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: boolean | Schema;
  readonly required?: readonly string[];
  readonly items?: Schema;
  readonly allOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly not?: Schema;
  readonly pattern?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: boolean;
  readonly exclusiveMaximum?: boolean;
  readonly multipleOf?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly "x-kubernetes-group-version-kind"?: readonly GroupVersionKind[];
  readonly "x-kubernetes-int-or-string"?: boolean;
  readonly "x-kubernetes-preserve-unknown-fields"?: boolean;
  readonly "x-kubernetes-embedded-resource"?: boolean;
  readonly "x-kubernetes-list-type"?: string;
  readonly "x-kubernetes-list-map-keys"?: readonly string[];
}

export interface GroupVersionKind {
  readonly group: string;
  readonly version: string;
  readonly kind: string;
}

/** Something that makes a schema unusable, and the way to it from the schema's top. */
export interface Flaw {
  readonly path: Path;
  readonly message: string;
  readonly hint?: string | undefined;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether a text could hold an object. It saves parsing those that do not. */
export function mayHoldObjects(text: string): boolean {
  return /apiVersion["']?\s*:/.test(text) && /kind["']?\s*:/.test(text);
}

const TYPES = ["array", "boolean", "integer", "number", "object", "string"];
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every((item) => typeof item === "string");
const isNumber = (value: unknown): boolean => typeof value === "number" || typeof value === "bigint";
const BOUNDS = /^(?:minimum|maximum|multipleOf|(?:min|max)(?:Length|Items|Properties))$/;

/** What a keyword's value must be, if it is not that. */
function wantedOf(keyword: string, value: unknown): string | undefined {
  if (keyword === "type" && !TYPES.includes(value as string)) return `one of ${TYPES.join(", ")}`;
  if (keyword === "properties" && !isObject(value)) return "a map";
  if (keyword === "pattern" && (typeof value !== "string" || !goRegex(value))) return "a regular expression";
  if (keyword === "$ref" && typeof value !== "string") return "text";
  if (/^(?:required|x-kubernetes-list-map-keys)$/.test(keyword) && !isTexts(value)) return "a list of texts";
  if (/^(?:enum|allOf|anyOf|oneOf)$/.test(keyword) && !Array.isArray(value)) return "a list";
  return BOUNDS.test(keyword) && !isNumber(value) ? "a number" : undefined;
}

/** The first flaw of a schema and of those written inside it. */
export function flawOf(schema: unknown, path: Path = []): Flaw | undefined {
  if (!isObject(schema)) return { path, message: "must be a map" };
  for (const [keyword, value] of Object.entries(schema)) {
    const wanted = value === null ? undefined : wantedOf(keyword, value);
    const hint = wanted && keyword === "type" ? didYouMean(String(value), TYPES) : undefined;
    if (wanted) return { path: [...path, keyword], message: `must be ${wanted}`, hint };
    for (const [steps, inner] of schemasUnder(keyword, value)) {
      const flaw = flawOf(inner, [...path, ...steps]);
      if (flaw) return flaw;
    }
  }
  return undefined;
}

function schemasUnder(keyword: string, value: unknown): [Path, unknown][] {
  if (value === null || typeof value === "boolean") return [];
  if (keyword === "properties") return Object.entries(value as object).map(([key, one]) => [[keyword, key], one]);
  if (/^(?:all|any|one)Of$/.test(keyword)) return (value as unknown[]).map((one, index) => [[keyword, index], one]);
  return /^(?:items|not|additionalProperties)$/.test(keyword) ? [[[keyword], value]] : [];
}
