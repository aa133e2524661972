import { bare, type Value } from "../../data/index.js";
import { isCollection, show } from "./show.js";

/** A way to tell the items of a list apart. It gives `name=api`, or nothing for an item that it does not fit. */
export type Namer = (item: Value) => string | undefined;

export const ITEM_NAMERS: readonly Namer[] = ["name", "id", "key"].map((field) => (item) => {
  const map = bare(item);
  if (!(map instanceof Map)) return undefined;
  const keys = [...map.keys()].filter((key) => typeof key === "string" && key.toLowerCase() === field);
  // Of `name` and `Name`, the choice must not depend on which comes first.
  const key = keys.sort().at(-1) ?? field;
  const value = map.get(key);
  return value === undefined || isCollection(value) ? undefined : `${key}=${show(value)}`;
});

/** `Service/web`, `Service/blue/web` and `Service.serving.knative.dev/blue/web`: ever more of an object's identity. */
export const DOCUMENT_NAMERS: readonly Namer[] = [0, 1, 2].map((detail) => (document) => {
  const field = (...path: string[]): string | undefined => {
    const step = (value: Value | undefined, key: string) => (value instanceof Map ? value.get(key) : undefined);
    const found = path.reduce(step, document);
    return found === undefined ? undefined : show(found);
  };
  const [kind, name] = [field("kind"), field("metadata", "name")];
  if (kind === undefined || name === undefined) return undefined;
  const namespace = detail > 0 ? field("metadata", "namespace") : undefined;
  const group = detail > 1 ? /^(.+)\//.exec(field("apiVersion") ?? "")?.[1] : undefined;
  return [group ? `${kind}.${group}` : kind, namespace, name].filter((part) => part !== undefined).join("/");
});

/** Each list's names by one namer. A name that stands twice in any one of the lists tells nothing, and is left out. */
export function uniqueNames(lists: readonly (readonly Value[])[], namer: Namer): (string | undefined)[][] {
  const names = lists.map((list) => list.map(namer));
  const repeated = new Set(names.flatMap(repeatsIn));
  return names.map((list) => list.map((name) => (repeated.has(name) ? undefined : name)));
}

function repeatsIn<T>(names: readonly T[]): T[] {
  const seen = new Set<T>();
  return names.filter((name) => seen.size === seen.add(name).size);
}
