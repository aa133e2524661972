// From ajv's errors to what an author is told.

import type { ErrorObject } from "ajv";
import { describe, fromPlain, placeholdersIn } from "../data/index.js";
import { didYouMean, type Note } from "../diagnostics/index.js";

/** One way in which data breaks a schema. */
export interface Violation {
  /** The way to the part at fault, with a list's indexes as text. */
  readonly keys: readonly string[];
  /** The last key itself is at fault. */
  readonly inKey: boolean;
  /** The rest of a sentence that starts with the part's name. */
  readonly rule: string;
  readonly notes: readonly Note[];
  readonly hint: string | undefined;
}

/** What checks data against one of the forms of an `anyOf` or `oneOf`. */
export type FormValidator = (form: unknown) => { (data: unknown): unknown; errors?: unknown[] | null } | undefined;

export function violationsOf(errors: readonly ErrorObject[], validatorOf: FormValidator, file: string): Violation[] {
  return nearestForms(errors, validatorOf)
    .filter(isWorthReporting)
    .map((error) => violation(error, errors, file));
}

export function isSecret(data: unknown): boolean {
  return typeof data === "string" && placeholdersIn(data).length > 0;
}

/** Where a placeholder is a whole scalar, its secret may be a number or a boolean. */
export function secretMayBe(data: unknown, types: readonly string[]): boolean {
  const isWhole = typeof data === "string" && placeholdersIn(data).some(({ text }) => text === data);
  return isWhole && types.some((type) => type === "integer" || type === "number" || type === "boolean");
}

function isWrongType({ keyword, data, params }: ErrorObject): boolean {
  return keyword === "type" && !secretMayBe(data, [params.type].flat());
}

function isChoice({ keyword, params }: ErrorObject): boolean {
  return (keyword === "anyOf" || keyword === "oneOf") && !params.passingSchemas;
}

/**
 * Where no form of an `anyOf` fits, ajv says why for each in turn, and then that none fits. What is kept is about the
 * form that was meant, and if there is none of the right type, the `anyOf` itself.
 */
function nearestForms(errors: readonly ErrorObject[], validatorOf: FormValidator): ErrorObject[] {
  const left = [...errors];
  const kept: ErrorObject[][] = [];
  for (let error = left.pop(); error; error = left.pop()) {
    const { data, instancePath } = error;
    const forms = (isChoice(error) ? (error.schema as unknown[]) : []).toReversed().map((form) => {
      const validate = validatorOf(form);
      const count = !validate ? 1 : validate(data) ? 0 : (validate.errors?.length ?? 0);
      return nearestForms(left.splice(Math.max(left.length - count, 0)), validatorOf);
    });
    const distances = forms.map((form) => distance(form, instancePath));
    const least = Math.min(...distances);
    kept.push(
      least < Infinity
        ? forms
            .filter((_, index) => distances[index] === least)
            .reverse()
            .flat()
        : [error],
    );
  }
  return kept.reverse().flat();
}

/** How unlikely it is that a form was meant. A fault at its top says more than many further in. */
function distance(errors: readonly ErrorObject[], top: string): number {
  const weights = errors.map((error) => {
    const { keyword, instancePath } = error;
    if (instancePath === top) return isWrongType(error) || keyword === "false schema" || isChoice(error) ? Infinity : 1;
    // A key with one allowed value, such as `type: file`, says which form it is.
    const isTag = keyword === "const" || (keyword === "enum" && error.params.allowedValues.length === 1);
    return isTag && instancePath.lastIndexOf("/") === top.length ? 1000 : 0.001;
  });
  return weights.reduce((sum, weight) => sum + weight, 0);
}

/** A secret's text is not known here; and a failed `if` or `propertyNames` only repeats what its schema has said. */
function isWorthReporting(error: ErrorObject): boolean {
  const { keyword, data } = error;
  return keyword !== "if" && keyword !== "propertyNames" && (!isSecret(data) || isWrongType(error) || isChoice(error));
}

function violation(error: ErrorObject, all: readonly ErrorObject[], file: string): Violation {
  const { instancePath, params, parentSchema, schemaPath, propertyName } = error;
  const extra: string | undefined = params.additionalProperty ?? params.unevaluatedProperty;
  const key = extra ?? propertyName;
  const keys = instancePath
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  const where = decodeURIComponent(schemaPath.startsWith("#") ? file + schemaPath : schemaPath);
  return {
    keys: key === undefined ? keys : [...keys, key],
    inKey: key !== undefined,
    rule: extra === undefined ? ruleOf(error, all) : "is not a key that the schema allows",
    notes: [{ message: `the rule is ${where}` }],
    hint: extra === undefined ? nearValue(error) : didYouMean(extra, Object.keys(parentSchema?.properties ?? {})),
  };
}

function nearValue({ keyword, params, data }: ErrorObject): string | undefined {
  return keyword === "enum" && typeof data === "string"
    ? didYouMean(data, params.allowedValues.map(String))
    : undefined;
}

function ruleOf(error: ErrorObject, all: readonly ErrorObject[]): string {
  const { keyword, params, data, instancePath, message } = error;
  if (keyword === "enum")
    return `must be one of ${params.allowedValues.map((one: unknown) => JSON.stringify(one)).join(", ")}`;
  if (keyword === "const") return `must be ${JSON.stringify(params.allowedValue)}`;
  const ofType = isChoice(error) ? all.filter((one) => one.instancePath === instancePath) : [error];
  const types = new Set(ofType.flatMap((one) => (one.keyword === "type" ? one.params.type : [])));
  if (types.size > 0) return `must be ${[...types].join(" or ")}, not ${describe(fromPlain(data))}`;
  return message ?? `breaks \`${keyword}\``;
}
