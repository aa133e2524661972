// From a JSON Schema in a file, of any draft from 4 on, to ajv's function for it.

import { posix } from "node:path";
import type { Ajv, AnySchemaObject, Format, ValidateFunction } from "ajv";
import { DEFAULT_RULES, isJsonFile, type Node, nodeValue, type Plain, parseDocuments, toPlain } from "../data/index.js";
import { AgcError, fail, messageOf, type Source } from "../diagnostics/index.js";
import type { Sources } from "../project/index.js";
import { type FormValidator, isSecret, violationsOf } from "./schema-violations.js";

type AddedFormat = NonNullable<Ajv["formats"][string]>;

export interface CompiledSchema {
  readonly validate: ValidateFunction;
  readonly validatorOf: FormValidator;
}

export function compileSchema(file: string, sources: Sources): CompiledSchema {
  const uris = new Map<unknown, string>();
  const files = new Map<string, string>();
  const ajv = ajvFor(readSchema(sources.text(file)).schema);
  const validatorOf: FormValidator = (form) => (uris.has(form) ? ajv.getSchema(uris.get(form) as string) : undefined);
  const add = (path: string, uri: string): void => {
    const source = sources.text(path);
    const { root, schema } = readSchema(source);
    eachSchema(schema, `${uri}#`, (inner, at) => {
      uris.set(inner, at);
      upgrade(inner);
    });
    const { $schema: _draft, $id, ...body } = schema;
    if (!ajv.validateSchema(body)) {
      const [{ keys = [], rule = "", hint = undefined } = {}] = violationsOf(
        ajv.errors?.slice(0, 1) ?? [],
        validatorOf,
        path,
      );
      fail(`this is no valid schema: \`${keys.join(".")}\` ${rule}`, {
        place: source.place(offsetOf(root, keys)),
        hint,
      });
    }
    files.set(uri, path);
    if (typeof $id === "string") files.set($id.replace(/#$/, ""), path);
    ajv.addSchema({ ...body, $id: uri });
  };
  // ajv names one missing `$ref` at a time. Its file is added, and ajv is asked again.
  const top = `${OURS}${encodeURI(file)}`;
  for (let [path, uri] = [file, top]; ; ) {
    try {
      add(path, uri);
      return { validate: ajv.getSchema(top) as ValidateFunction, validatorOf };
    } catch (error) {
      if (error instanceof AgcError) throw error;
      const { missingSchema } = error as { missingSchema?: string };
      if (!missingSchema || missingSchema in ajv.refs)
        fail(`this is no valid schema: ${messageOf(error).replaceAll(OURS, "")}`, { place: { file } });
      uri = missingSchema;
      path = files.get(uri) ?? fileFor(uri, file, sources);
    }
  }
}

const OURS = "agc:/";

/** What a URL names is looked for beside the schema, under the URL's last part. */
function fileFor(uri: string, from: string, sources: Sources): string {
  const isOurs = uri.startsWith(OURS);
  const name = decodeURI(isOurs ? uri.slice(OURS.length) : uri);
  const path = isOurs ? posix.normalize(name) : posix.join(posix.dirname(from), posix.basename(name));
  if (sources.kind(path) === "file") return path;
  return fail(`this is no valid schema: a \`$ref\` names \`${name}\`, which is no file of the project`, {
    place: { file: from },
    hint: isOurs ? undefined : `nothing is fetched: save it as \`${path}\``,
  });
}

function readSchema(source: Source): { root: Node | undefined; schema: AnySchemaObject } {
  const [root] = parseDocuments(source.text, source, isJsonFile(source.name), DEFAULT_RULES);
  const schema = (root && forAjv(toPlain(nodeValue(root, { rules: DEFAULT_RULES, locator: source })))) ?? true;
  if (typeof schema === "boolean") return { root, schema: schema ? {} : { not: {} } };
  if (isMap(schema)) return { root, schema };
  return fail("this is no valid schema: it must be a map", { place: source.place(root?.at ?? 0) });
}

function offsetOf(root: Node | undefined, keys: readonly string[]): number {
  const step = (node: Node | undefined, key: string): Node | undefined => {
    if (node?.kind === "map") return node.pairs.find((pair) => pair.key.text === key)?.value;
    return node?.kind === "list" ? node.items[Number(key)] : undefined;
  };
  return keys.reduce(step, root)?.at ?? 0;
}

/** ajv knows no `bigint`. */
export function forAjv(data: Plain): unknown {
  if (typeof data === "bigint") return Number(data);
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map(forAjv);
  return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, forAjv(item)]));
}

function isMap(value: unknown): value is AnySchemaObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const HOLDS_DATA = /^(?:const|default|enum|examples)$/;
const HOLDS_NAMES = /^(?:properties|patternProperties|definitions|\$defs|dependencies|dependentSchemas)$/;

/** Visits a schema and all that are written in it, each with its URI. */
function eachSchema(schema: unknown, uri: string, visit: (schema: AnySchemaObject, uri: string) => void): void {
  if (!isMap(schema)) return;
  visit(schema, uri);
  const below = (at: string, key: string): string =>
    `${at}/${encodeURIComponent(key.replaceAll("~", "~0").replaceAll("/", "~1"))}`;
  for (const [keyword, value] of Object.entries(schema)) {
    if (HOLDS_DATA.test(keyword) || typeof value !== "object" || value === null) continue;
    const at = below(uri, keyword);
    if (!Array.isArray(value) && !HOLDS_NAMES.test(keyword)) eachSchema(value, at, visit);
    else for (const [key, inner] of Object.entries(value)) eachSchema(inner, below(at, key), visit);
  }
}

/** Rewrites what older drafts allow and ajv does not. */
function upgrade(schema: AnySchemaObject): void {
  if (typeof schema.id === "string") {
    if (/^#\w|^\w+:[^#]*#?$/.test(schema.id)) schema.$id ??= schema.id;
    delete schema.id;
  }
  // Generators give each part its own pointer as its id.
  if (typeof schema.$id === "string" && schema.$id.includes("#/")) delete schema.$id;
  if (schema.type === undefined) delete schema.nullable;
  for (const [flag, bound] of [
    ["exclusiveMinimum", "minimum"],
    ["exclusiveMaximum", "maximum"],
  ] as const) {
    if (schema[flag] === true && bound in schema) schema[flag] = schema[bound];
    else if (schema[flag] === false) delete schema[flag];
  }
}

function ajvFor(schema: AnySchemaObject): Ajv {
  const draft = String(schema.$schema ?? (JSON.stringify(schema).includes('"prefixItems"') ? "2020" : "2019"));
  const Validator: typeof Ajv = draft.includes("2020") ? require("ajv/dist/2020") : require("ajv/dist/2019");
  const isOld = /draft-0\d/.test(draft);
  const ajv = new Validator({
    allErrors: true,
    verbose: true,
    strict: false,
    logger: false,
    ownProperties: true,
    multipleOfPrecision: 9,
    validateSchema: false,
    ...(isOld && { defaultMeta: "http://json-schema.org/draft-07/schema" }),
    code: { regExp: Object.assign(patternOf, { code: "patternOf" }) },
  });
  if (isOld) ajv.addMetaSchema(require("ajv/dist/refs/json-schema-draft-07.json"));
  require("ajv-formats")(ajv);
  for (const [name, format] of Object.entries(ajv.formats)) if (format) ajv.addFormat(name, forSecretsToo(format));
  return ajv;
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
