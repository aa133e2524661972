import {
  isBlank,
  type KeyReading,
  keyNeedsNote,
  keyValue,
  type MapNode,
  type Node,
  type Pair,
  pairsOf,
  type Rules,
  type ScalarNode,
  scalarValue,
  toText,
  type Value,
} from "../../data/index.js";
import { fail, Problems, type Warn } from "../../diagnostics/index.js";
import { type Draft, type DraftMap, emptyMap, isGone, type Origin, pending, placeOf } from "../draft.js";
import type { Document } from "../expressions/document.js";
import { ELSEWHERE, type Environment, splitSuffix } from "./environment.js";
import { joinEquals, layOverride } from "./merge.js";
import { sharedDraft } from "./shared-drafts.js";
import { isMergeTag, keptTag, warnOfSlip, withMergeTag } from "./tags.js";

export interface Selection {
  readonly rules: Rules;
  readonly environment: Environment;
  readonly warn: Warn;
  secret(key: string, ciphertext: string, origin: Origin): string;
}

/** What one node sets, by the rank of the most specific suffix on each value's path. Most ranks are empty. */
type Strata = (Draft | undefined)[];

/**
 * A document's values for one environment. They are first sorted into strata, which are then laid one over another:
 * so the most specific suffix wins whatever the order or nesting in the file.
 */
export function select(document: Document, selection: Selection): Draft {
  const selector = new Selector(document, selection);
  const origin = (at: number): Origin => ({ from: document.locator, at, rank: 0, suffix: undefined });
  const documents = document.roots.map((root) => selector.strata(root, origin(root.at), ""));
  selector.problems.throwErrors();
  const ranks = Math.max(0, ...documents.map((strata) => strata.length));
  const ordered = Array.from({ length: ranks }, (_, rank) => documents.map((strata) => strata[rank])).flat();
  return ordered.length > 0 ? collapse(ordered) : emptyMap(origin(0));
}

/** Each document's value by itself. One that holds only the sections of other environments is left out. */
export function selectEach(document: Document, selection: Selection): Draft[] {
  const selector = new Selector(document, selection);
  const drafts = document.roots.map((root) =>
    collapse(selector.strata(root, { from: document.locator, at: root.at, rank: 0, suffix: undefined }, "")),
  );
  selector.problems.throwErrors();
  return drafts.filter((draft) => !isForOthers(draft));
}

function isForOthers(draft: Draft): boolean {
  if (draft.kind !== "map" || draft.entries.size > 0) return false;
  return draft.passed?.every(({ key }) => key === undefined) ?? false;
}

function movedTo({ from, rank, suffix }: Origin, at: number): Origin {
  return { from, at, rank, suffix };
}

function collapse(strata: Strata): Draft {
  return (strata.length === 1 && strata[0]) || strata.filter((draft) => draft !== undefined).reduce(layOverride);
}

class Selector {
  readonly problems = new Problems();
  private readonly reading: KeyReading;

  constructor(
    private readonly document: Document,
    private readonly selection: Selection,
  ) {
    this.reading = {
      rules: selection.rules,
      locator: document.locator,
      warn: selection.warn,
      identity: (key) => this.identity(key),
      mergeSource: (node) => document.writtenOut(node),
    };
  }

  /** `name` is the nearest key, which a secret's placeholder is named for. */
  strata(node: Node, origin: Origin, name: string): Strata {
    if (isOpenMap(node)) return this.map(node, origin);
    const strata: Strata = [];
    strata[origin.rank] = this.whole(node, origin, name);
    return strata;
  }

  /** A node that is overridden as one thing, whatever overrides it has inside. */
  private whole(node: Node, origin: Origin, name: string): Draft {
    const { tag } = node;
    if (isOpenMap(node)) return collapse(this.map(node, origin));
    if (tag === "!secret") return this.secret(node, origin, name);
    if (isMergeTag(tag)) return withMergeTag(tag, this.whole({ ...node, tag: undefined }, origin, name));
    if (tag !== undefined) warnOfSlip(tag, origin, this.selection.warn);
    if (node.kind === "scalar") return this.scalar(node, origin);
    if (node.kind === "map") return { ...(collapse(this.map(node, origin)) as DraftMap), tag };
    const items = node.items.map((item) => this.whole(item, movedTo(origin, item.at), name));
    const deleted = items.find(isGone);
    if (deleted) fail("`!delete` removes a key, not an item of a list", { place: placeOf(deleted.origin) });
    return { kind: "list", origin, tag, items };
  }

  private scalar(node: ScalarNode, origin: Origin): Draft {
    const { document } = this;
    if (!document.hasMarker(node.text)) {
      return {
        kind: "leaf",
        origin: document.traced(origin, node),
        value: scalarValue(node, this.selection.rules, document.locator),
      };
    }
    const ready = document.ready(node);
    if (ready !== undefined) return { kind: "leaf", origin, value: ready };
    return pending(origin, () => {
      const { value, reads } = document.fill(node);
      const { names } = document;
      return {
        kind: "leaf",
        value,
        origin: names && reads.length > 0 ? { ...origin, expression: { reads, names } } : origin,
      };
    });
  }

  private secret(node: Node, origin: Origin, name: string): Draft {
    if (node.kind !== "scalar") fail(`\`!secret\` takes text, not a ${node.kind}`, { place: placeOf(origin) });
    return pending(origin, () => {
      const ciphertext = toText(this.document.fill({ ...node, tag: "!!str" }).value, this.selection.rules);
      return { kind: "leaf", origin, value: this.selection.secret(name, ciphertext, origin) };
    });
  }

  private map(node: MapNode, origin: Origin): Strata {
    const maps = new MapStrata(origin, this.document.roots.includes(node));
    maps.base.replace = node.tag === "!replace";
    for (const pair of pairsOf(node, this.reading)) {
      const { text, at } = pair.key;
      const own = movedTo(origin, at);
      if (text.includes("@") && !this.document.isData(at))
        this.problems.attempt(() => this.addSuffixed(maps, pair, own));
      else this.add(maps, pair, text, own);
    }
    return maps.strata;
  }

  private addSuffixed(maps: MapStrata, pair: Pair, outer: Origin): void {
    const { environment } = this.selection;
    const { key, value } = pair;
    const { stem = "", suffix: marked } = splitSuffix(key.text) ?? {};
    const suffix = marked && this.document.keyText(marked, key.at, true);
    if (marked && suffix === undefined) return;
    const shown = this.document.keyText(stem, key.at, false) ?? "…";
    const rank = suffix
      ? environment.rank(shown, suffix, stem === "" && value.kind === "map" && maps.isTop, () => placeOf(outer))
      : undefined;
    if (suffix && environment.name === undefined && isMergeTag(value.tag)) {
      // An override that stays as it is written keeps its tag too.
      const inner = this.whole({ ...value, tag: undefined }, outer, key.text);
      maps.put(key.text, keptTag(value.tag, inner), outer.rank);
      return;
    }
    if (rank === undefined) {
      this.add(maps, pair, environment.literal(key.text), outer);
      return;
    }
    if (rank === ELSEWHERE) {
      maps.base.passed ??= [];
      maps.base.passed.push({
        key: stem ? environment.literal(shown) : undefined,
        node: value,
        origin: { ...outer, suffix },
      });
      return;
    }
    const origin = rank > outer.rank ? { ...outer, rank, suffix } : outer;
    if (stem === "") this.addSection(maps, value, origin);
    else this.add(maps, pair, environment.literal(stem), origin);
  }

  private add(maps: MapStrata, pair: Pair, marked: string, origin: Origin): void {
    const { rules } = this.selection;
    const text = this.document.keyText(marked, pair.key.at, true);
    if (text === undefined) return;
    const node: ScalarNode = marked === pair.key.text ? pair.key : { ...pair.key, text: marked };
    const key = text === marked ? keyValue(node, rules, this.document.locator) : text;
    if (text === marked && keyNeedsNote(node, rules)) maps.base.unquoted = [...(maps.base.unquoted ?? []), text];
    const { value } = pair;
    const shared =
      value.kind !== "scalar" && origin.rank === 0 && maps.isTop
        ? sharedDraft(value, origin, this.document, () => this.whole(value, origin, text))
        : undefined;
    if (shared) maps.put(key, shared, origin.rank);
    else if (!isOpenMap(value)) maps.put(key, this.whole(value, origin, text), origin.rank);
    else if (text === this.document.freshKey) maps.put(key, this.fresh(value, origin, text), origin.rank);
    else for (const draft of this.map(value, origin)) if (draft) maps.put(key, draft, draft.origin.rank);
  }

  private fresh(node: Node, origin: Origin, name: string): Draft {
    return pending(origin, () => {
      const draft = this.document.fresh(() => this.whole(node, origin, name));
      this.problems.throwErrors();
      return draft;
    });
  }

  private addSection(maps: MapStrata, value: Node, origin: Origin): void {
    const section = this.document.writtenOut(value);
    if (isBlank(section)) return;
    if (!isOpenMap(section)) fail("a section for an environment must be a map", { place: placeOf(origin) });
    for (const map of this.map(section, origin)) if (map) maps.putSection(map as DraftMap);
  }

  /** Two keys are one if they come to the same text. A `@` that an expression gives is no suffix. */
  private identity({ text, at }: ScalarNode): string {
    if (!this.document.hasMarker(text)) return text;
    const filled = this.document.keyText(text, at, false) ?? text;
    return text.includes("@") ? filled : filled.replaceAll("@", "@@");
  }
}

/** Whether overrides reach into a node, key by key. */
function isOpenMap(node: Node): node is MapNode & { tag?: "!replace" | "!!map" } {
  return node.kind === "map" && (node.tag === undefined || node.tag === "!replace" || node.tag === "!!map");
}

/** The strata of one map, as they are filled. */
class MapStrata {
  readonly strata: (DraftMap | undefined)[] = [];
  readonly base: DraftMap;

  constructor(
    origin: Origin,
    /** Whether this is the map of a whole document. */
    readonly isTop: boolean,
  ) {
    this.base = emptyMap(origin);
    this.strata[origin.rank] = this.base;
  }

  put(key: Value, draft: Draft, rank: number): void {
    const { entries } = this.at(rank, draft.origin);
    const known = entries.get(key);
    // An override stands where the key that it overrides does, and else where it was written.
    if (known?.kind === "absent") entries.delete(key);
    if (entries !== this.base.entries && !this.base.entries.has(key)) {
      this.base.entries.set(key, { kind: "absent", origin: draft.origin });
    }
    entries.set(key, known ? joinEquals(known, draft) : draft);
  }

  putSection(section: DraftMap): void {
    const map = this.at(section.origin.rank, section.origin);
    map.replace ||= section.replace;
    if (section.passed) map.passed = [...(map.passed ?? []), ...section.passed];
    if (section.unquoted) map.unquoted = [...(map.unquoted ?? []), ...section.unquoted];
    for (const [key, draft] of section.entries) this.put(key, draft, section.origin.rank);
  }

  private at(rank: number, { suffix }: Origin): DraftMap {
    this.strata[rank] ??= emptyMap({ ...this.base.origin, rank, suffix });
    return this.strata[rank];
  }
}
