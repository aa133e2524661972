import { posix } from "node:path";
import { isJsonFile, toPlain } from "../../data/index.js";
import { didYouMean, fail, type Place, type Source } from "../../diagnostics/index.js";
import type { Sources } from "../../project/index.js";
import { DataDocument, isYamlOrJson } from "../documents.js";
import { CRD_KIND, crdKinds, flawText, type Kind, openApiKinds } from "./definitions.js";
import { type GroupVersionKind, isObject, mayHoldObjects } from "./schema.js";

const KINDS_IN = new WeakMap<Source, Kind[]>();
const LONG = 16 * 1024;
const MAY_DEFINE_KINDS = /CustomResourceDefinition|x-kubernetes-group-version-kind/;

/** The kinds in the files and folders of `validate.kubernetes`. */
export class Catalog {
  private readonly groups = new Map<string, Kind[]>();
  /** Published CRDs are long and slow to parse, so such a file waits until a group that it mentions is asked for. */
  private readonly waiting = new Map<Source, readonly string[]>();
  /** The meta schema that custom resources share with all others. */
  objectMeta: Kind["definitions"] | undefined;

  constructor(sources: Sources, paths: readonly string[], placeOf: (index: number) => Place) {
    for (const [index, path] of paths.entries()) {
      const files = filesAt(sources, sources.allow(path)).map((file) => sources.text(file));
      // A published folder of CRDs may have a kustomization.yaml or a namespace too.
      const defining = files.filter(({ text }) => !mayHoldObjects(text) || MAY_DEFINE_KINDS.test(text));
      if (defining.length === 0) {
        fail(`there is no ${files.length > 0 ? "OpenAPI or CRD" : "YAML or JSON file"} at \`${path}\``, {
          place: placeOf(index),
          hint: "`kubectl get --raw /openapi/v2 > FILE.json` saves a cluster's schemas",
        });
      }
      for (const source of defining) {
        const groups = source.text.length > LONG && !isJsonFile(source.name) ? groupsOfCrds(source.text) : [];
        if (groups.length > 0) this.waiting.set(source, groups);
        else this.add(source);
      }
    }
  }

  /** The kind if it is known, and all that are known of its group. */
  find(wanted: GroupVersionKind, own: readonly Kind[]): { kind: Kind | undefined; group: readonly Kind[] } {
    for (const [source, groups] of this.waiting) {
      if (!groups.includes(wanted.group)) continue;
      this.add(source);
      this.waiting.delete(source);
    }
    const group = [...own.filter((one) => one.group === wanted.group), ...(this.groups.get(wanted.group) ?? [])];
    return { kind: group.find(({ version, kind }) => version === wanted.version && kind === wanted.kind), group };
  }

  /** For a kind under a group that is not known. */
  suggestApiVersion({ kind }: GroupVersionKind): string | undefined {
    const same = [...this.groups.values()].flat().find((one) => one.kind === kind);
    return same && `did you mean \`apiVersion: ${apiVersionOf(same)}\`?`;
  }

  private add(source: Source): void {
    const kinds = KINDS_IN.get(source) ?? readKinds(source);
    KINDS_IN.set(source, kinds);
    for (const kind of kinds) {
      if (kind.definitions.has(OBJECT_META)) this.objectMeta ??= kind.definitions;
      const group = this.groups.get(kind.group) ?? [];
      // A CRD is exact where the OpenAPI that a cluster publishes for it is not.
      this.groups.set(kind.group, kind.schema.$ref ? [...group, kind] : [kind, ...group]);
    }
  }
}

export const OBJECT_META = "io.k8s.apimachinery.pkg.apis.meta.v1.ObjectMeta";

export function apiVersionOf({ group, version }: GroupVersionKind): string {
  return group === "" ? version : `${group}/${version}`;
}

/** What to write instead of a kind that its group lacks. */
export function suggestKind(wanted: GroupVersionKind, group: readonly Kind[]): string | undefined {
  const versions = group.filter(({ kind }) => kind === wanted.kind).map(apiVersionOf);
  if (versions.length > 0) return `it is in ${[...new Set(versions)].map((one) => `\`${one}\``).join(" and ")}`;
  return didYouMean(
    wanted.kind,
    group.map(({ kind }) => kind),
  );
}

/** A CRD's group has a dot. */
function groupsOfCrds(text: string): string[] {
  if (!/^kind: *["']?CustomResourceDefinition/m.test(text)) return [];
  return [...text.matchAll(/\bgroup["']?:\s*["']?([\w-]+\.[\w.-]+)/g)].map((found) => found[1] as string);
}

function filesAt(sources: Sources, path: string, above: readonly string[] = []): string[] {
  const kind = sources.kind(path);
  if (kind !== "folder") return kind ? [path] : [];
  const real = sources.locate(path);
  if (above.includes(real)) return [];
  return [...sources.list(path)]
    .filter(([name, inner]) => !name.startsWith(".") && (inner === "folder" || isYamlOrJson(name)))
    .flatMap(([name]) => filesAt(sources, posix.join(path, name), [...above, real]));
}

function readKinds(source: Source): Kind[] {
  const file = source.name;
  const quick = openApiKinds(parsedAsJson(source.text), file);
  if (quick) return quick;
  const found = DataDocument.allIn(source).flatMap((document) => kindsOf(document) ?? []);
  if (found.length > 0) return found;
  return fail("this is neither OpenAPI nor a CustomResourceDefinition", { place: { file } });
}

/** The built-in parser is many times quicker than one that keeps places, which says what is wrong if this fails. */
function parsedAsJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A published file may hold other objects beside its CRDs, and `kubectl get` puts them in a list. */
function kindsOf(document: DataDocument): Kind[] | undefined {
  const { source } = document;
  const data = toPlain(document.value);
  const listed = isObject(data) && Array.isArray(data.items) ? data.items : undefined;
  const ofCrds = (listed ?? [data]).flatMap((item, index) => {
    const kinds = isObject(item) && item.kind === CRD_KIND ? crdKinds(item, source.name) : [];
    if (Array.isArray(kinds)) return kinds;
    const { at } = document.spot([...(listed ? ["items", index] : []), ...kinds.path]);
    return fail(`this is no valid ${CRD_KIND}: ${flawText(kinds)}`, { place: source.place(at), hint: kinds.hint });
  });
  return openApiKinds(data, source.name) ?? ofCrds;
}
