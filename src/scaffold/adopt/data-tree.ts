// The environments' versions of a data file, laid over each other.

import { bare, isUnquotedKey, jsonKey, Tagged, untag, type Value, type ValueMap } from "../../data/index.js";
import { DOCUMENT_NAMERS, ITEM_NAMERS, type Namer, pairItems } from "../../diff/data/pairing.js";
import { fingerprint, isCollection } from "../../diff/data/show.js";
import { type Column, lineUp } from "./columns.js";
import { type Comment, commentOn } from "./comments.js";
import { byEnvName, marked, nameRemover } from "./marked.js";
import type { NamedValues } from "./named-values.js";
import { type ByEnv, groupEnvs } from "./suffixes.js";
import { linesOf } from "./text-template.js";
import { areAlike, lineKey, sharedLine } from "./words.js";
import { type KeyWriter, keyWriter, yamlText } from "./yaml-lines.js";

/** What the environments have at one place. */
export interface Tree {
  /** The YAML of what is overridden whole. */
  readonly leaves: ByEnv<string>;
  /** The maps, and the lists, that are overridden part by part. */
  readonly branches: readonly Branch[];
  /** What could stand here in place of the leaves, best first. */
  readonly candidates: readonly Candidate[];
}

/** A value that `module.yaml` could have, with hints for its name and the text that would stand before it. */
interface Candidate {
  readonly texts: ByEnv<string>;
  readonly hints: readonly string[];
  readonly before: string;
}

export interface Entry {
  readonly key: KeyWriter;
  readonly tree: Tree;
  readonly comment: Comment;
}

export type Branch = { readonly envs: ReadonlySet<string>; readonly tag: string | undefined } & (
  | { readonly entries: readonly Entry[] }
  | { readonly items: readonly Tree[] }
);

/** kustomize ends the names of generated objects in a hash, and an overlay may rename an object altogether. */
const LOOSER_NAMERS: readonly Namer[] = [
  (document) => DOCUMENT_NAMERS[0]?.(document)?.replace(/-[a-z\d]{10}$/, ""),
  (document) => DOCUMENT_NAMERS[0]?.(document)?.replace(/\/.*/s, ""),
];

const IMAGE = /^(\w[\w./:-]*:)([\w.-]+)$/;

export class TreeBuilder {
  /** Whether the trees have the keys of some map in another order than it had. */
  reorders = false;
  private readonly withoutName: (text: string, env: string) => string;

  constructor(
    private readonly documents: ByEnv<readonly Value[]>,
    private readonly values: NamedValues,
    private readonly context: string,
  ) {
    this.withoutName = nameRemover(new Map(Array.from(documents, ([env, all]) => [env, textsIn([...all])])));
  }

  trees(): Tree[] {
    const columns = this.paired(this.documents, [...DOCUMENT_NAMERS, ...LOOSER_NAMERS]);
    return columns.map((column) => this.tree(column, [textAt(column, "kind") ?? this.context]));
  }

  /** `path` has the keys on the way, and the names of list items. */
  private tree(values: ByEnv<Value>, path: readonly string[]): Tree {
    const telling = (step: string, index: number): boolean => step !== (index === 0 ? "value" : "metadata");
    const [key = "", outer = ""] = path.toReversed().filter(telling);
    const hints = key === "name" ? [`${outer} name`] : [key, `${outer} ${key}`];
    const shapes = new Map(Array.from(values, ([env, value]) => [env, shapeOf(value)]));
    const leaves = new Map<string, Value>();
    const branches: Branch[] = [];
    for (const [shape, envs] of groupEnvs(shapes)) {
      const alike = new Map(Array.from(envs, (env) => [env, values.get(env) as Value]));
      const branch = shape === "scalar" ? undefined : this.branch(alike, path);
      if (branch) branches.push(branch);
      else for (const [env, value] of alike) leaves.set(env, value);
    }
    const texts = this.written(leaves, key);
    const differs = branches.length === 0 && new Set(texts.values()).size > 1;
    const parts = /image$/i.test(key) ? imageTags(leaves, hints) : [];
    const candidates = differs ? [...parts, { texts, hints, before: "" }] : [];
    for (const candidate of candidates) this.values.note(candidate.texts, candidate.hints);
    return { leaves: texts, branches, candidates };
  }

  private branch(values: ByEnv<Value>, path: readonly string[]): Branch | undefined {
    const envs = new Set(values.keys());
    const [tag, first] = untag([...values.values()][0] as Value);
    const inner = new Map(Array.from(values, ([env, value]) => [env, bare(value)]));
    if (first instanceof Map) {
      const entries = this.entries(inner as ByEnv<ValueMap>, path);
      return entries.length > 0 ? { envs, tag, entries } : undefined;
    }
    const lists = inner as ByEnv<Value[]>;
    const columns = this.paired(lists, ITEM_NAMERS);
    if (columns.length === 0 || isShorterWhole(lists, columns)) return undefined;
    return { envs, tag, items: columns.map((column) => this.tree(column, path.concat(textAt(column, "name") ?? []))) };
  }

  /** Each key stands after the one that it follows in the first map that has it. */
  private entries(maps: ByEnv<ValueMap>, path: readonly string[]): Entry[] {
    const keys: Value[] = [];
    const known = new Map<Value, { unquoted: boolean; values: Map<string, Value> }>();
    for (const [env, map] of maps) {
      let previous: Value | undefined;
      for (const [key, value] of map) {
        if (!known.has(key)) {
          keys.splice(previous === undefined ? 0 : keys.lastIndexOf(previous) + 1, 0, key);
          known.set(key, { unquoted: isUnquotedKey(map, key), values: new Map() });
        }
        known.get(key)?.values.set(env, value);
        previous = key;
      }
    }
    const positions = new Map(keys.map((key, index) => [key, index]));
    for (const map of maps.values()) {
      const order = Array.from(map.keys(), (key) => positions.get(key) as number);
      this.reorders ||= order.some((position, index) => position < (order[index - 1] ?? 0));
    }
    return keys.map((key) => {
      const { unquoted, values = new Map() } = known.get(key) ?? {};
      const name = jsonKey(key);
      const tree = this.tree(values, [...path, name]);
      return { key: keyWriter(name, unquoted), tree, comment: commentOn(name, maps.values()) };
    });
  }

  private paired(lists: ByEnv<readonly Value[]>, namers: readonly Namer[]): Column<Value>[] {
    const keyOf = (item: Value, env: string): Value => withTexts(item, (text) => this.withoutName(text, env));
    return lineUp(lists, keyOf, (known, fresh) => {
      if (fingerprint([...known]) === fingerprint([...fresh])) return [...known.keys()];
      return pairItems(known, fresh, namers).flatMap(({ before, after }) => (after ? [before?.index] : []));
    });
  }

  private written(values: ByEnv<Value>, key: string): ByEnv<string> {
    const texts = new Map<string, string>();
    for (const [env, value] of values) {
      const [, text] = untag(value);
      if (typeof text === "string") texts.set(env, marked(text));
    }
    const shared = this.sharedText(byEnvName(texts), texts, key);
    const known = new Map<Value, string>();
    const write = (value: Value): string => {
      if (!known.has(value)) known.set(value, yamlText(value));
      return known.get(value) as string;
    };
    return new Map(
      Array.from(values, ([env, value]) => [env, write(withTexts(value, (text) => shared.get(env) ?? marked(text)))]),
    );
  }

  /** A file inside the data, such as a ConfigMap's, is said once if its versions differ only in words. */
  private sharedText(named: ByEnv<string>, texts: ByEnv<string>, key: string): ByEnv<string> {
    if (new Set(named.values()).size < 2) return named;
    const lines = new Map(Array.from(texts, ([env, text]) => [env, linesOf(text)]));
    const [first = [], ...others] = lines.values();
    const fits = (line: string, at: number): boolean => {
      const model = first[at] as string;
      return line === model || (lineKey(line) === lineKey(model) && areAlike(line, model));
    };
    if (first.length < 2 || !others.every((some) => some.length === first.length && some.every(fits))) return named;
    const lineAt = (at: number): ByEnv<string> =>
      new Map(Array.from(lines, ([env, some]) => [env, some[at] as string]));
    const text = first.map((_, at) => sharedLine(lineAt(at), this.values, key.replace(/\.\w+$/, ""))).join("");
    return new Map(Array.from(texts.keys(), (env) => [env, text]));
  }
}

function shapeOf(value: Value): string {
  const [tag = "", inner] = untag(value);
  return inner instanceof Map ? `map ${tag}` : Array.isArray(inner) ? `list ${tag}` : "scalar";
}

/** A short list of scalars reads better as one override than as sections among its items. */
function isShorterWhole(lists: ByEnv<Value[]>, columns: readonly Column<Value>[]): boolean {
  if ([...lists.values()].some((list) => list.some(isCollection))) return false;
  const versions = new Map(Array.from(lists.values(), (list) => [fingerprint(list), list.length + 1]));
  const kinds = (column: Column<Value>): number => {
    const texts = Array.from(column, ([env, item]) => [env, fingerprint(item)] as const);
    return new Set(byEnvName(new Map(texts)).values()).size;
  };
  const sum = (numbers: Iterable<number>): number => [...numbers].reduce((a, b) => a + b, 0);
  return versions.size > 1 && sum(versions.values()) <= sum(columns.map(kinds)) + 2;
}

function textAt(column: Column<Value>, key: string): string | undefined {
  const [first] = column.values();
  const text = first instanceof Map ? first.get(key) : undefined;
  return typeof text === "string" ? text : undefined;
}

/** Versions of one image share all but their tag, and often several images share that. */
function imageTags(values: ByEnv<Value>, hints: readonly string[]): Candidate[] {
  const parts = Array.from(values.values(), (value) => IMAGE.exec(typeof value === "string" ? value : ""));
  const [name] = new Set(parts.map((part) => part?.[1]));
  if (name === undefined || parts.some((part) => part?.[1] !== name)) return [];
  const texts = new Map(Array.from(values.keys(), (env, index) => [env, yamlText(parts[index]?.[2] as string)]));
  return [{ texts, hints: hints.map((hint) => `${hint} tag`), before: name }];
}

function withTexts(value: Value, change: (text: string) => string): Value {
  if (typeof value === "string") return change(value);
  if (value instanceof Tagged) return new Tagged(value.tag, withTexts(value.value, change));
  if (Array.isArray(value)) return value.map((item) => withTexts(item, change));
  return value instanceof Map ? new Map(Array.from(value, ([key, item]) => [key, withTexts(item, change)])) : value;
}

function textsIn(value: Value, found = new Set<string>()): Set<string> {
  const inner = bare(value);
  if (typeof inner === "string") found.add(inner);
  else if (inner instanceof Map || Array.isArray(inner)) for (const item of inner.values()) textsIn(item, found);
  return found;
}
