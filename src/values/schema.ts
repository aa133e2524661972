import type { AnySchemaObject } from "ajv";
import { type Plain, toPlain } from "../data/index.js";
import { AgcError, type Source } from "../diagnostics/index.js";
import type { Sources } from "../project/index.js";
import type { Cell } from "./cell.js";
import { OWN_KEYS } from "./own-keys.js";
import { pathText } from "./path.js";
import { type CompiledSchema, compileSchema, forAjv } from "./schema-compile.js";
import { type Violation, violationsOf } from "./schema-violations.js";

const COMPILED = new WeakMap<Source, () => JsonSchema>();

/** A JSON Schema in a file of the project, compiled once. */
export class JsonSchema {
  private constructor(
    private readonly file: string,
    private readonly compiled: CompiledSchema,
  ) {}

  static at(file: string, sources: Sources): JsonSchema {
    const source = sources.text(file);
    const schema = COMPILED.get(source) ?? sources.remember(() => new JsonSchema(file, compileSchema(file, sources)));
    COMPILED.set(source, schema);
    return schema();
  }

  declares(key: string): boolean {
    return key in ((this.compiled.validate.schema as AnySchemaObject).properties ?? {});
  }

  /** The keys that it requires, in whichever map. */
  get required(): Set<string> {
    const lists = JSON.stringify(this.compiled.validate.schema).matchAll(/"required":(\[(?:"(?:[^"\\]|\\.)*",?)*\])/g);
    return new Set([...lists].flatMap(([, list]) => JSON.parse(list as string)));
  }

  violations(data: Plain): Violation[] {
    const { validate, validatorOf } = this.compiled;
    return validate(forAjv(data)) ? [] : violationsOf(validate.errors ?? [], validatorOf, this.file);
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
