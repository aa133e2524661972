// The kinds that an OpenAPI document or a CustomResourceDefinition defines.

import { fail } from "../../diagnostics/index.js";
import { type Path, pathText } from "../../values/index.js";
import { type Flaw, flawOf, type GroupVersionKind, isObject, type Schema } from "./schema.js";

export interface Kind extends GroupVersionKind {
  readonly schema: Schema;
  readonly definitions: Definitions;
}

/** The API server reads these by code of its own, which their schemas do not describe in full. */
const SPECIAL: Readonly<Record<string, Schema>> = {
  "io.k8s.apimachinery.pkg.api.resource.Quantity": { format: "quantity" },
  "io.k8s.apimachinery.pkg.util.intstr.IntOrString": { format: "int-or-string" },
  "io.k8s.apimachinery.pkg.runtime.RawExtension": { "x-kubernetes-preserve-unknown-fields": true },
};

/** Their schemas require these fields, which the API server fills in or takes as empty. */
const OPTIONAL: Readonly<Record<string, string>> = {
  "io.k8s.api.rbac.v1.RoleRef": "apiGroup",
  "io.k8s.api.core.v1.HTTPHeader": "value",
};

/** The named schemas of one OpenAPI document. Each is checked when it is first used. */
export class Definitions {
  private readonly used = new Map<string, Schema>();

  constructor(
    readonly file: string,
    private readonly schemas: Readonly<Record<string, unknown>>,
  ) {}

  /** The schema that a `$ref` names. */
  at(ref: string): Schema {
    let schema = this.used.get(ref);
    if (!schema) {
      const name = ref.slice(ref.lastIndexOf("/") + 1);
      schema = SPECIAL[name.replace(/_v\d+$/, "")] ?? this.checked(name);
      this.used.set(ref, schema);
    }
    return schema;
  }

  has(name: string): boolean {
    return Object.hasOwn(this.schemas, name);
  }

  private checked(name: string): Schema {
    const flaw = this.has(name) ? flawOf(this.schemas[name], [name]) : { path: [name], message: "is not defined" };
    if (flaw) fail(`this is no valid schema: ${flawText(flaw)}`, { place: { file: this.file }, hint: flaw.hint });
    const schema = this.schemas[name] as Schema;
    return { ...schema, required: schema.required?.filter((field) => field !== OPTIONAL[name]) };
  }
}

export function flawText({ path, message }: Flaw): string {
  return `\`${pathText(path)}\` ${message}`;
}

/** None if the data is no OpenAPI document, of version 2 or 3. */
export function openApiKinds(data: unknown, file: string): Kind[] | undefined {
  if (!isObject(data) || !("swagger" in data || "openapi" in data || "definitions" in data)) return undefined;
  const schemas = data.definitions ?? (isObject(data.components) ? data.components.schemas : undefined) ?? {};
  if (!isObject(schemas)) return undefined;
  const definitions = new Definitions(file, schemas);
  return Object.entries(schemas).flatMap(([name, schema]) => {
    const named = (schema as Schema | null)?.["x-kubernetes-group-version-kind"];
    // DeleteOptions and WatchEvent are listed under every group, even those whose own kinds are not here.
    if (!Array.isArray(named) || named.length > 1) return [];
    return named.map(({ group, version, kind }) => ({ group, version, kind, schema: { $ref: name }, definitions }));
  });
}

export const CRD_KIND = "CustomResourceDefinition";

/** The versions that a CustomResourceDefinition serves, or why it cannot be used. */
export function crdKinds(crd: Readonly<Record<string, unknown>>, file: string): Kind[] | Flaw {
  const spec = isObject(crd.spec) ? crd.spec : {};
  const { group, names, versions = [{ name: spec.version }] } = spec;
  const kind = isObject(names) ? names.kind : undefined;
  if (typeof group !== "string") return { path: ["spec", "group"], message: "must be text" };
  if (typeof kind !== "string") return { path: ["spec", "names", "kind"], message: "must be text" };
  if (!Array.isArray(versions)) return { path: ["spec", "versions"], message: "must be a list" };
  const definitions = new Definitions(file, {});
  const kinds: Kind[] = [];
  for (const [index, version] of versions.entries()) {
    const path: Path = ["spec", "versions", index];
    if (typeof version?.name !== "string") return { path: [...path, "name"], message: "must be text" };
    // Before apiextensions.k8s.io/v1, one schema could serve all versions, and a CRD needed none.
    const own = version.schema?.openAPIV3Schema;
    const schema = own ?? (isObject(spec.validation) ? spec.validation.openAPIV3Schema : undefined) ?? {};
    const flaw = flawOf(schema, [...(own ? [...path, "schema"] : ["spec", "validation"]), "openAPIV3Schema"]);
    if (flaw) return flaw;
    if (version.served !== false) kinds.push({ group, version: version.name, kind, schema, definitions });
  }
  return kinds;
}
