import { posix } from "node:path";
import type { Ajv, AnySchemaObject, ErrorObject, ValidateFunction } from "ajv";
import {
  DEFAULT_RULES,
  describe,
  isJsonFile,
  nodeValue,
  type Plain,
  parseDocuments,
  placeholdersIn,
  toPlain,
} from "../data/index.js";
import { AgcError, type Diagnostic, didYouMean, fail, messageOf, type Source } from "../diagnostics/index.js";
import type { Sources } from "../project/index.js";
import type { Cell } from "./cell.js";
import { OWN_KEYS } from "./own-keys.js";
import { pathText } from "./path.js";

const COMPILED = new WeakMap<Source, ValidateFunction>();

/** Checks a layer against a JSON Schema. Each violation is placed at the line that set the value. */
export function checkSchema(layer: Cell, file: string, sources: Sources): void {
  const source = sources.text(file);
  const validate = COMPILED.get(source) ?? compileSchema(file, sources);
  COMPILED.set(source, validate);
  const declared = (validate.schema as AnySchemaObject).properties ?? {};
  const entries = Object.entries(forAjv(toPlain(layer.force())) as object);
  if (validate(Object.fromEntries(entries.filter(([key]) => !OWN_KEYS.includes(key) || key in declared)))) return;

  const violations = (validate.errors ?? []).filter(isWorthReporting).map((error) => violation(error, layer, file));
  if (violations.length > 0) throw new AgcError(violations);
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
  });
  require("ajv-formats")(ajv);
  return ajv;
}

/** A secret's text is not known here; and a failed `if` only repeats what its branch has said. */
function isWorthReporting({ keyword, data }: ErrorObject): boolean {
  const isSecret = typeof data === "string" && placeholdersIn(data).length > 0;
  return keyword !== "if" && (!isSecret || keyword === "type");
}

function violation(error: ErrorObject, layer: Cell, file: string): Diagnostic {
  const { instancePath, params, keyword, parentSchema, schemaPath } = error;
  const extra: string | undefined = params.additionalProperty ?? params.unevaluatedProperty;
  const keys = instancePath
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  const cell = [...keys, ...(extra === undefined ? [] : [extra])].reduce(
    (above, key) => above.child(key) ?? above.child(Number(key)) ?? above,
    layer,
  );
  let rule = error.message ?? `breaks \`${keyword}\``;
  if (extra !== undefined) rule = "is not a key that the schema allows";
  if (keyword === "type") rule += `, not ${describe(cell.force())}`;
  if (keyword === "enum")
    rule = `must be one of ${params.allowedValues.map((one: unknown) => JSON.stringify(one)).join(", ")}`;
  if (keyword === "const") rule = `must be ${JSON.stringify(params.allowedValue)}`;
  const where = decodeURIComponent(schemaPath.startsWith("#") ? file + schemaPath : schemaPath);
  return {
    severity: "error",
    message: `\`${pathText(cell.path)}\` ${rule}`,
    place: cell.place,
    notes: [{ message: `the rule is ${where}` }],
    hint: extra === undefined ? undefined : didYouMean(extra, Object.keys(parentSchema?.properties ?? {})),
  };
}
