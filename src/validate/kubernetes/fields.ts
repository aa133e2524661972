// Kubernetes' schemas are walked here rather than compiled with ajv. They are not JSON Schema where it matters (unknown
// fields, nulls, defaults, list keys), and to compile a Deployment's takes longer than to check a thousand of them.

import { type ListNode, type MapNode, type Node, placeholdersIn, type ScalarNode } from "../../data/index.js";
import { didYouMean, fail, LIMITS, nearest } from "../../diagnostics/index.js";
import { type Path, pathText } from "../../values/index.js";
import { secretMayBe } from "../../values/schema-violations.js";
import { type DataDocument, pairIn, pairsIn } from "../documents.js";
import type { Failure } from "../failure.js";
import type { Definitions } from "./definitions.js";
import { scalarLimit, sizeLimit } from "./limits.js";
import { isNull, type JsonType, scalarOf, typeOfScalar } from "./scalars.js";
import type { Schema } from "./schema.js";

const NAMES: Readonly<Record<string, string>> = {
  null: "null",
  boolean: "a boolean",
  integer: "an integer",
  number: "a number",
  string: "text",
  array: "a list",
  object: "a map",
};
/** Every object has these, whether or not its schema lists them. */
const OWN_FIELDS = ["apiVersion", "kind", "metadata"];
/** The API server only warns of an item that is there twice in these. */
const MAY_REPEAT = ["env", "imagePullSecrets", "hostAliases"];

export interface Subject {
  readonly document: DataDocument;
  /** Where the object is in the document. */
  readonly path: Path;
  readonly kind: string;
  readonly definitions: Definitions;
  /** A custom resource is checked as JSON. A built-in one is read into a Go struct, where null is the zero value. */
  readonly custom: boolean;
}

/** Checks the fields of one object against a schema. */
export class FieldCheck {
  readonly failures: Failure[] = [];
  private readonly path: (string | number)[];

  constructor(
    private readonly subject: Subject,
    path: Path = [],
    /** Inside `anyOf` and its kin a schema only adds conditions, and does not list the fields. */
    private readonly onlyConditions = false,
  ) {
    this.path = [...path];
  }

  check(node: Node, written: Schema): this {
    const schema = this.resolved(written);
    const type = node.kind === "scalar" ? typeOfScalar(scalarOf(node)) : node.kind === "map" ? "object" : "array";
    if (type === "null" && (schema.nullable || !this.subject.custom)) return this;
    const types = typesOf(schema);
    if (types && node.kind === "scalar" && secretMayBe(node.text, types)) return this;
    if (types && !types.includes(type) && !(type === "integer" && types.includes("number")))
      return this.wrongType(node, type, types);
    if (node.kind === "map") this.map(node, schema);
    else if (node.kind === "list") this.list(node, schema);
    else if (placeholdersIn(node.text).length > 0) return this;
    else this.scalar(node, schema);
    if (schema.allOf || schema.anyOf || schema.oneOf || schema.not) this.conditions(node, schema);
    return this;
  }

  /** OpenAPI 3 wraps a `$ref` in `allOf` to give it a default. */
  private resolved(written: Schema): Schema {
    const { definitions } = this.subject;
    let schema = written;
    for (let depth = 0; depth < LIMITS.depth; depth++) {
      const ref = schema.$ref ?? (schema.allOf?.length === 1 ? schema.allOf[0]?.$ref : undefined);
      if (!ref) return schema;
      schema = definitions.at(ref);
    }
    return fail("this is no valid schema: a `$ref` leads back to itself", { place: { file: definitions.file } });
  }

  private wrongType(node: Node, type: JsonType, types: readonly string[]): this {
    const needsQuotes = node.kind === "scalar" && type !== "null" && types.includes("string");
    return this.must(
      `be ${types.map((one) => NAMES[one]).join(" or ")}, not ${NAMES[type]}`,
      needsQuotes ? "put it in quotes; in a template, `| string | jsonify` does that" : undefined,
    );
  }

  private scalar(node: ScalarNode, schema: Schema): void {
    const limit = scalarLimit(scalarOf(node), schema);
    if (limit) this.must(limit, schema.enum && didYouMean(node.text, schema.enum.map(String)));
  }

  private map(node: MapNode, schema: Schema): void {
    const { properties, additionalProperties: others } = schema;
    const { custom, document, kind } = this.subject;
    const pairs = pairsIn(node, document.source);
    const isObject = this.path.length === 0 || schema["x-kubernetes-embedded-resource"];
    const listsAll = properties !== undefined || (custom && schema.type === "object" && this.path.length > 0);
    const isClosed = listsAll && !others && !schema["x-kubernetes-preserve-unknown-fields"] && !this.onlyConditions;
    let meant: (string | undefined)[] | undefined;
    for (const { key, value } of pairs) {
      const field = properties && Object.hasOwn(properties, key.text) ? properties[key.text] : others;
      if (isObject && OWN_FIELDS.includes(key.text) && (custom || !field)) continue;
      this.path.push(key.text);
      if (typeof field === "object" && !isNull(value)) this.check(value, field);
      else if (!field && isClosed) {
        const near = nearest(key.text, Object.keys(properties ?? {}));
        const hint = near && `did you mean \`${near}\`?`;
        meant = [...(meant ?? []), near];
        this.add({ severity: "error", message: `${kind} has no field \`${pathText(this.path)}\``, hint }, true);
      }
      this.path.pop();
    }
    // What is sent as `status` is dropped.
    for (const name of this.path[0] === "status" ? [] : (schema.required ?? [])) {
      const field = properties?.[name];
      const given = pairs.find(({ key }) => key.text === name)?.value;
      if ((given && (field?.nullable || !isNull(given))) || (custom && field?.default !== undefined)) continue;
      if (meant?.includes(name)) continue;
      this.path.push(name);
      this.add({ severity: "error", message: `${kind} needs \`${pathText(this.path)}\`` });
      this.path.pop();
    }
    const limit = sizeLimit(pairs.length, schema.minProperties, schema.maxProperties, "key");
    if (limit) this.must(limit);
  }

  private list({ items }: ListNode, schema: Schema): void {
    const seen = new Set<string>();
    const name = this.path.at(-1) as string;
    items.forEach((item, index) => {
      this.path.push(index);
      if (schema.items) this.check(item, schema.items);
      const identity = items.length > 1 ? this.identity(item, schema) : undefined;
      if (identity !== undefined && seen.has(identity)) {
        const keys = schema["x-kubernetes-list-map-keys"]?.map((key) => `\`${key}\``).join(" and ");
        this.add({
          severity: !this.subject.custom && MAY_REPEAT.includes(name) ? "warning" : "error",
          message: `${this.named()} ${keys ? `has the same ${keys} as` : "repeats"} an earlier item`,
        });
      }
      if (identity !== undefined) seen.add(identity);
      this.path.pop();
    });
    const limit = sizeLimit(items.length, schema.minItems, schema.maxItems, "item");
    if (limit) this.must(limit);
  }

  /** What no two items of a list may share. */
  private identity(item: Node, list: Schema): string | undefined {
    const type = list["x-kubernetes-list-type"];
    if (type === "set" && item.kind === "scalar") return JSON.stringify(scalarOf(item));
    if (type !== "map" || item.kind !== "map") return undefined;
    const { properties } = this.resolved(list.items ?? {});
    const values = list["x-kubernetes-list-map-keys"]?.map((key) => {
      const value = pairIn(item, key, this.subject.document.source)?.value;
      return (value?.kind === "scalar" ? scalarOf(value) : null) ?? properties?.[key]?.default;
    });
    return values && JSON.stringify(values);
  }

  private conditions(node: Node, { allOf, anyOf, oneOf, not }: Schema): void {
    const failuresOf = (schema: Schema): Failure[] =>
      new FieldCheck(this.subject, this.path, true).check(node, schema).failures;
    for (const schema of allOf ?? []) this.failures.push(...failuresOf(schema));
    for (const forms of [anyOf, oneOf]) {
      if (!forms) continue;
      const failed = forms.flatMap((schema) => failuresOf(schema)[0] ?? []);
      if (failed.length === forms.length)
        this.must("fit one of the forms that its schema allows", failed.map(({ message }) => message).join("; or "));
      else if (forms === oneOf && failed.length < forms.length - 1 && !holdsSecret(node))
        this.must("fit only one of the forms that its schema allows");
    }
    if (not && failuresOf(not).length === 0 && !holdsSecret(node)) this.must("not have a form that its schema forbids");
  }

  private named(): string {
    return this.path.length > 0 ? `\`${pathText(this.path)}\`` : this.subject.kind;
  }

  private must(what: string, hint?: string): this {
    return this.add({ severity: "error", message: `${this.named()} must ${what}`, hint });
  }

  private add(failure: Failure, inKey = false): this {
    const { document, path } = this.subject;
    this.failures.push({ ...failure, spot: document.spot([...path, ...this.path], inKey) });
    return this;
  }
}

const INT_OR_STRING = ["integer", "string"];
const QUANTITY = ["number", "string"];

function typesOf(schema: Schema): readonly string[] | undefined {
  if (schema.format === "int-or-string" || schema["x-kubernetes-int-or-string"]) return INT_OR_STRING;
  if (schema.format === "quantity") return QUANTITY;
  return schema.type ? [schema.type] : undefined;
}

/** A placeholder fits every form, so nothing follows from its fitting one. */
function holdsSecret(node: Node): boolean {
  return placeholdersIn(JSON.stringify(node)).length > 0;
}
