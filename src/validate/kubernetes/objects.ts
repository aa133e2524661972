import { DEFAULT_RULES, type Node, nodeValue, placeholdersIn, toPlain } from "../../data/index.js";
import type { Path } from "../../values/index.js";
import { type DataDocument, pairIn } from "../documents.js";
import type { Failure } from "../failure.js";
import { apiVersionOf, type Catalog, OBJECT_META, suggestKind } from "./catalog.js";
import { CRD_KIND, crdKinds, flawText, type Kind } from "./definitions.js";
import { FieldCheck, type Subject } from "./fields.js";
import { checkMetadata } from "./metadata.js";
import type { GroupVersionKind } from "./schema.js";

/** A document with `apiVersion` and `kind`, or such an item of a `List`. */
interface KubernetesObject extends GroupVersionKind {
  readonly node: Node;
  readonly document: DataDocument;
  readonly path: Path;
}

/** The kinds that the CRDs among some documents define. One that is broken fails when it is checked itself. */
export function kindsDefinedIn(documents: readonly DataDocument[]): Kind[] {
  return documents.flatMap((document) =>
    objectsIn(document).flatMap((object) => {
      const kinds = definedBy(object);
      return Array.isArray(kinds) ? kinds : [];
    }),
  );
}

/** `own` are the kinds that the build itself defines. */
export function checkObjects(document: DataDocument, catalog: Catalog, own: readonly Kind[]): Failure[] {
  return objectsIn(document).flatMap((object) => {
    const { kind, group } = catalog.find(object, own);
    const failures = kind ? checkObject(object, kind, catalog) : [unknownKind(object, group, catalog)];
    const flaw = failures.some(({ severity }) => severity === "error") ? [] : definedBy(object);
    if (Array.isArray(flaw)) return failures;
    const spot = document.spot([...object.path, ...flaw.path]);
    return [...failures, { severity: "error", message: flawText(flaw), hint: flaw.hint, spot }];
  });
}

function objectsIn(document: DataDocument, node = document.root, path: Path = []): KubernetesObject[] {
  const [apiVersion, kind, items] = ["apiVersion", "kind", "items"].map(
    (key) => pairIn(node, key, document.source)?.value,
  );
  if (apiVersion?.kind !== "scalar" || kind?.kind !== "scalar") return [];
  if (placeholdersIn(apiVersion.text + kind.text).length > 0) return [];
  if (kind.text === "List" && apiVersion.text === "v1") {
    const listed = items?.kind === "list" ? items.items : [];
    return listed.flatMap((item, index) => objectsIn(document, item, [...path, "items", index]));
  }
  const slash = apiVersion.text.lastIndexOf("/");
  const [group, version] = [apiVersion.text.slice(0, Math.max(slash, 0)), apiVersion.text.slice(slash + 1)];
  return [{ group, version, kind: kind.text, node, document, path }];
}

function definedBy({ group, kind, node, document: { source } }: KubernetesObject): ReturnType<typeof crdKinds> {
  if (kind !== CRD_KIND || group !== "apiextensions.k8s.io") return [];
  const crd = toPlain(nodeValue(node, { rules: DEFAULT_RULES, locator: source }));
  return crdKinds(crd as Record<string, unknown>, source.name);
}

/** Built-in groups have no dot, or end in `.k8s.io`; but so do some that CRDs define, which their schemas' names tell. */
function isCustom({ schema, group }: Kind): boolean {
  return !schema.$ref || (group.includes(".") && !/^io\.k8s\.(?:api|apiextensions-|kube-)/.test(schema.$ref));
}

function checkObject({ node, document, path }: KubernetesObject, kind: Kind, catalog: Catalog): Failure[] {
  const subject: Subject = { document, path, kind: kind.kind, definitions: kind.definitions, custom: isCustom(kind) };
  const metadata = pairIn(node, "metadata", document.source)?.value;
  const definitions = subject.custom ? catalog.objectMeta : undefined;
  const ofMetadata =
    metadata && definitions
      ? new FieldCheck({ ...subject, definitions, custom: false }, ["metadata"]).check(metadata, { $ref: OBJECT_META })
      : undefined;
  return [
    ...checkMetadata(node, subject),
    ...(ofMetadata?.failures ?? []),
    ...new FieldCheck(subject).check(node, kind.schema).failures,
  ];
}

const UNKNOWN_HINT = "add its CRD or OpenAPI to `validate.kubernetes`, or list the file under `validate.exclude`";

function unknownKind(object: KubernetesObject, group: readonly Kind[], catalog: Catalog): Failure {
  const { kind, document, path } = object;
  const inOtherVersion = group.some((one) => one.kind === kind);
  const spot = document.spot([...path, inOtherVersion ? "apiVersion" : "kind"]);
  if (group.length === 0) {
    const message = `there is no schema for \`${kind}\` of \`${apiVersionOf(object)}\`, so it is not checked`;
    return { severity: "warning", message, hint: catalog.suggestApiVersion(object) ?? UNKNOWN_HINT, spot, once: true };
  }
  const hint = suggestKind(object, group) ?? catalog.suggestApiVersion(object) ?? UNKNOWN_HINT;
  return { severity: "error", message: `\`${apiVersionOf(object)}\` has no kind \`${kind}\``, hint, spot };
}
