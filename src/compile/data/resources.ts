import { bare, DEFAULT_RULES, toText } from "../../data/index.js";
import { Cell, type Draft, type DraftMap } from "../../values/index.js";

/** What tells a Kubernetes object from others. */
export interface Identity {
  readonly kind: string | undefined;
  readonly name: string | undefined;
  readonly namespace: string | undefined;
  /** Empty for the core group. */
  readonly group: string | undefined;
}

export function identityOf(document: Cell): Identity {
  const metadata = document.child("metadata");
  return {
    kind: textAt(document, "kind"),
    name: textAt(metadata, "name"),
    namespace: textAt(metadata, "namespace"),
    group: textAt(document, "apiVersion")?.replace(/\/?[^/]*$/, ""),
  };
}

function textAt(map: Cell | undefined, key: string): string | undefined {
  const value = map?.child(key)?.force() ?? null;
  const inner = bare(value);
  return inner === null || inner instanceof Map || Array.isArray(inner) ? undefined : toText(value, DEFAULT_RULES);
}

/** `Deployment web`, or nothing for a document that has neither a kind nor a name. */
export function titleOf({ kind, name }: Identity): string {
  return [kind, name].filter((part) => part !== undefined).join(" ");
}

/** The objects in a `kind: List`, or in a list of one kind such as `RoleList`. None for any other document. */
export function listedObjects(document: Draft): readonly Draft[] | undefined {
  if (document.kind !== "map" || !document.entries.has("items")) return undefined;
  const cell = new Cell(document, "");
  const items = cell.child("items");
  if (!identityOf(cell).kind?.endsWith("List") || !items) return undefined;
  const objects = items.all();
  const isList = items.draft.kind === "list" && objects.every((object) => object.child("kind"));
  return isList ? objects.map(({ draft }) => draft) : undefined;
}

export function withListedObjects(list: DraftMap, items: readonly Draft[]): DraftMap {
  const { origin } = list.entries.get("items") as Draft;
  return { ...list, entries: new Map(list.entries).set("items", { kind: "list", origin, items }) };
}
