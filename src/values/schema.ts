import { posix } from "node:path";
import type { Ajv, AnySchemaObject, ErrorObject, Format, ValidateFunction } from "ajv";
import {
  DEFAULT_RULES,
  describe,
  fromPlain,
  isJsonFile,
  nodeValue,
  type Plain,
  parseDocuments,
  placeholdersIn,
  toPlain,
} from "../data/index.js";
import { AgcError, didYouMean, fail, messageOf, type Note, type Source } from "../diagnostics/index.js";
import type { Sources } from "../project/index.js";
import type { Cell } from "./cell.js";
import { OWN_KEYS } from "./own-keys.js";
import { pathText } from "./path.js";

type AddedFormat = NonNullable<Ajv["formats"][string]>;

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

const COMPILED = new WeakMap<Source, () => JsonSchema>();

/** A JSON Schema in a file of the project, compiled once. */
export class JsonSchema {
  private constructor(
    private readonly file: string,
    private readonly validate: ValidateFunction,
  ) {}

  static at(file: string, sources: Sources): JsonSchema {
    const source = sources.text(file);
    const schema = COMPILED.get(source) ?? sources.remember(() => new JsonSchema(file, compileSchema(file, sources)));
    COMPILED.set(source, schema);
    return schema();
  }

  declares(key: string): boolean {
    return key in ((this.validate.schema as AnySchemaObject).properties ?? {});
  }

  /** The keys that it requires, in whichever map. */
  get required(): Set<string> {
    const lists = JSON.stringify(this.validate.schema).matchAll(/"required":(\[(?:"(?:[^"\\]|\\.)*",?)*\])/g);
    return new Set([...lists].flatMap(([, list]) => JSON.parse(list as string)));
  }

  violations(data: Plain): Violation[] {
    if (this.validate(forAjv(data))) return [];
    const errors = this.validate.errors ?? [];
    return nearestForms(errors)
      .filter(isWorthReporting)
      .map((error) => violation(error, errors, this.file));
  }
}

/** Checks a layer against a JSON Schema. Each violation is placed at the line that set the value. */
export function checkSchema(layer: Cell, file: string, sources: Sources): void {
  const schema = JsonSchema.at(file, sources);
  const entries = Object.entries(toPlain(layer.force()) as object);
  const data = Object.fromEntries(entries.filter(([key]) => !OWN_KEYS.includes(key) || schema.declares(key)));
  const diagnostics = schema.violations(data).map(({ keys, rule, notes, hint }) => {
    const { path, place } = keys.reduce((above, key) => above.child(key) ?? above.child(Number(key)) ?? above, layer);
    return { severity: "error" as const, message: `\`${pathText(path)}\` ${rule}`, place, notes, hint };
  });
  if (diagnostics.length > 0) throw new AgcError(diagnostics);
}

/** ajv knows no `bigint`. */
function forAjv(data: Plain): unknown {
  if (typeof data === "bigint") return Number(data);
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map(forAjv);
  return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, forAjv(item)]));
}

function readSchema(file: string, sources: Sources): AnySchemaObject {
  const source = sources.text(file);
  const [root] = parseDocuments(source.text, source, isJsonFile(file), DEFAULT_RULES);
  return (root ? forAjv(toPlain(nodeValue(root, { rules: DEFAULT_RULES, locator: source }))) : {}) as AnySchemaObject;
}

function compileSchema(file: string, sources: Sources): ValidateFunction {
  const schema = readSchema(file, sources);
  const ajv = ajvFor(schema);
  const added = new Set<string>();
  const add = (path: string): void => {
    const { $schema: _draft, ...body } = readSchema(path, sources);
    added.add(path);
    ajv.addSchema({ ...body, $id: `agc:/${encodeURI(path)}` });
  };
  // ajv names one missing `$ref` at a time. Those that are files of the project are added, and it is asked again.
  for (let next: string | undefined = file; ; ) {
    try {
      add(next);
      return ajv.getSchema(`agc:/${encodeURI(file)}`) as ValidateFunction;
    } catch (error) {
      if (error instanceof AgcError) throw error;
      const missing = /^agc:\/(.*)/.exec((error as { missingSchema?: string }).missingSchema ?? "")?.[1];
      next = missing && posix.normalize(decodeURI(missing));
      if (!next || added.has(next))
        fail(`this is no valid schema: ${messageOf(error).replaceAll("agc:/", "")}`, { place: { file } });
    }
  }
}

function ajvFor(schema: AnySchemaObject): Ajv {
  const draft = String(schema.$schema ?? (JSON.stringify(schema).includes('"prefixItems"') ? "2020" : "2019"));
  const Validator: typeof Ajv = draft.includes("2020") ? require("ajv/dist/2020") : require("ajv/dist/2019");
  const ajv = new Validator({
    allErrors: true,
    verbose: true,
    strict: false,
    logger: false,
    ownProperties: true,
    multipleOfPrecision: 9,
    code: { regExp: Object.assign(patternOf, { code: "patternOf" }) },
  });
  require("ajv-formats")(ajv);
  for (const [name, format] of Object.entries(ajv.formats)) if (format) ajv.addFormat(name, forSecretsToo(format));
  return ajv;
}

function isSecret(data: unknown): boolean {
  return typeof data === "string" && placeholdersIn(data).length > 0;
}

/** Many published schemas escape more than a Unicode pattern allows. */
function patternOf(pattern: string, flags: string): { test(text: string): boolean; toString(): string } {
  let regex: RegExp;
  try {
    regex = new RegExp(pattern, flags);
  } catch {
    regex = new RegExp(pattern);
  }
  return { test: (text) => regex.test(text) || isSecret(text), toString: () => String(regex) };
}

function forSecretsToo(format: AddedFormat): Format {
  const test = typeof format === "object" && "validate" in format ? format.validate : format;
  if (test === true || (typeof format === "object" && "type" in format && format.type === "number")) return format;
  return (text) =>
    isSecret(text) || (test instanceof RegExp ? test.test(text) : (test as (text: string) => boolean)(text));
}

function isChoice({ keyword, params }: ErrorObject): boolean {
  return (keyword === "anyOf" || keyword === "oneOf") && !params.passingSchemas;
}

/**
 * Where no form of an `anyOf` fits, ajv says why for each. The forms of another type were not meant: what the rest say
 * is kept, and if there is no rest, the `anyOf` itself.
 */
function nearestForms(errors: readonly ErrorObject[]): ErrorObject[] {
  const choices = new Set(errors.filter(isChoice).map(({ instancePath }) => instancePath));
  const meant = errors.filter(
    (error) => !isChoice(error) && !(error.keyword === "type" && choices.has(error.instancePath)),
  );
  const isExplained = ({ instancePath }: ErrorObject): boolean =>
    [...meant.map((error) => `${error.instancePath}/`), ...choices].some((path) => path.startsWith(`${instancePath}/`));
  return [...meant, ...errors.filter((error) => isChoice(error) && !isExplained(error))];
}

/** A secret's text is not known here; and a failed `if` or `propertyNames` only repeats what its schema has said. */
function isWorthReporting(error: ErrorObject): boolean {
  const { keyword, data } = error;
  return keyword !== "if" && keyword !== "propertyNames" && (!isSecret(data) || keyword === "type" || isChoice(error));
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
    hint: extra === undefined ? undefined : didYouMean(extra, Object.keys(parentSchema?.properties ?? {})),
  };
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
