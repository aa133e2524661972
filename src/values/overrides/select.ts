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
} from "../../data/index.js";
import { fail, Problems, type Warn } from "../../diagnostics/index.js";
import type { ReadyScalar } from "../ansible/values-file.js";
import { type Draft, type DraftMap, emptyMap, isGone, type Origin, pending, placeOf } from "../draft.js";
import type { Document } from "../expressions/document.js";
import { warnOfDottedKey } from "./dotted-keys.js";
import { ELSEWHERE, type Environment, splitSuffix } from "./environment.js";
import { MapStrata } from "./map-strata.js";
import { joinEquals, Precedence } from "./precedence.js";
import { sharedDraft } from "./shared-drafts.js";
import { isMergeTag, keptTag, warnOfMistakenTag, withMergeTag } from "./tags.js";

export interface Selection {
  readonly rules: Rules;
  readonly environment: Environment;
  readonly warn: Warn;
  /** Told whenever a suffix applies. */
  onOverride(): void;
  secret(key: string, ciphertext: string, origin: Origin): string;
}

/**
 * A document's values for one environment. They are first sorted into strata, which are then laid one over another:
 * so the most specific suffix wins whatever the order or nesting in the file.
 */
export function select(document: Document, selection: Selection): Draft {
  const selector = new Selector(document, selection);
  const strata = document.roots.flatMap((root) => selector.strata(root, plainOrigin(document, root.at), ""));
  selector.problems.throwErrors();
  return strata.length > 0 ? selector.precedence.collapse(strata) : emptyMap(plainOrigin(document, 0));
}

/** Each document's value by itself. One that holds only the sections of other environments is left out. */
export function selectEach(document: Document, selection: Selection): Draft[] {
  const selector = new Selector(document, selection);
  const drafts = document.roots.flatMap((root) => selector.item(root, plainOrigin(document, root.at), "") ?? []);
  selector.problems.throwErrors();
  return drafts;
}

function plainOrigin({ locator }: Document, at: number): Origin {
  return { from: locator, at, rank: 0, suffix: undefined, specificity: undefined };
}

function movedTo({ from, rank, suffix, specificity }: Origin, at: number): Origin {
  return { from, at, rank, suffix, specificity };
}

class Selector {
  readonly problems = new Problems();
  readonly precedence = new Precedence();
  private readonly roots: ReadonlySet<Node>;
  private readonly reading: KeyReading;

  constructor(
    private readonly document: Document,
    private readonly selection: Selection,
  ) {
    this.roots = new Set(document.roots);
    this.reading = {
      rules: selection.rules,
      locator: document.locator,
      warn: selection.warn,
      identity: (key) => this.identity(key),
      mergeSource: (node) => document.writtenOut(node),
    };
  }

  /** What a node sets, by the specificity of each value's path. `name` is the nearest key, which names a secret. */
  strata(node: Node, origin: Origin, name: string): Draft[] {
    return isOpenMap(node) ? this.map(node, origin) : [this.whole(node, origin, name)];
  }

  /** An item of a list, or a document. If it is nothing but sections they may hold anything, and none may apply. */
  item(node: Node, origin: Origin, name: string): Draft | undefined {
    const parts = this.sectionsOf(node, origin);
    if (parts?.length === 0) return undefined;
    if (!parts || parts.every((part) => isOpenMap(part.node))) return this.whole(node, origin, name);
    const strata = new Map<unknown, Draft>();
    for (const draft of parts.flatMap((part) => this.strata(part.node, part.origin, name))) {
      const equal = strata.get(draft.origin.specificity);
      strata.set(draft.origin.specificity, equal ? joinEquals(equal, draft) : draft);
    }
    return this.precedence.collapse([...strata.values()]);
  }

  /** The contents of the sections that apply, if a node has nothing else. */
  private sectionsOf(node: Node, outer: Origin): { node: Node; origin: Origin }[] | undefined {
    const isSection = ({ key }: Pair): boolean => key.text.startsWith("@") && !this.document.isData(key.at);
    if (!isOpenMap(node) || node.pairs.length === 0 || !node.pairs.every(isSection)) return undefined;
    const parts = [];
    for (const pair of pairsOf(node, this.reading)) {
      const found = this.problems.attempt(() => this.suffixOf(pair, movedTo(outer, pair.key.at), this.roots.has(node)));
      if (found?.stem !== "" || found.match === undefined) return undefined;
      if (found.match === ELSEWHERE || isBlank(pair.value)) continue;
      parts.push(...(this.sectionsOf(pair.value, found.origin) ?? [{ node: pair.value, origin: found.origin }]));
    }
    return parts;
  }

  /** A node that is overridden as one thing, whatever overrides it has inside. */
  private whole(node: Node, origin: Origin, name: string): Draft {
    const { tag } = node;
    if (isOpenMap(node)) return this.precedence.collapse(this.map(node, origin));
    if (tag === "!secret") return this.secret(node, origin, name);
    if (isMergeTag(tag)) return withMergeTag(tag, this.whole({ ...node, tag: undefined }, origin, name));
    if (tag !== undefined) warnOfMistakenTag(tag, origin, this.selection.warn);
    if (node.kind === "scalar") return this.scalar(node, origin);
    if (node.kind === "map") return { ...(this.precedence.collapse(this.map(node, origin)) as DraftMap), tag };
    const items = node.items
      .map((item) => this.item(item, movedTo(origin, item.at), name))
      .filter((item) => item !== undefined);
    const deleted = items.find(isGone);
    if (deleted) fail("`!delete` removes a key, not an item of a list", { place: placeOf(deleted.origin) });
    return { kind: "list", origin, tag, items };
  }

  private scalar(node: ScalarNode | ReadyScalar, origin: Origin): Draft {
    if ("draft" in node) return node.draft(origin);
    const { document } = this;
    if (isBlank(node)) return { kind: "leaf", origin, value: null, blank: this.selection.warn };
    if (!document.hasMarker(node.text)) {
      return {
        kind: "leaf",
        origin: document.traced(origin, node),
        value: scalarValue(node, this.selection.rules, document.locator),
      };
    }
    return document.draftOf(node, origin);
  }

  private secret(node: Node, origin: Origin, name: string): Draft {
    if (node.kind !== "scalar") fail(`\`!secret\` takes text, not a ${node.kind}`, { place: placeOf(origin) });
    return pending(origin, () => {
      const ciphertext = toText(this.document.fill({ ...node, tag: "!!str" }).value, this.selection.rules);
      return { kind: "leaf", origin, value: this.selection.secret(name, ciphertext, origin) };
    });
  }

  private map(node: MapNode, origin: Origin): DraftMap[] {
    const maps = new MapStrata(origin, this.roots.has(node));
    maps.base.replace = node.tag === "!replace";
    for (const pair of pairsOf(node, this.reading)) {
      const { text, at } = pair.key;
      const own = movedTo(origin, at);
      if (text.includes("@") && !this.document.isData(at)) {
        warnOfDottedKey(node, text, () => placeOf(own), this.selection.warn);
        this.problems.attempt(() => this.addSuffixed(maps, pair, own));
      } else this.add(maps, pair, text, own);
    }
    return maps.strata;
  }

  /** What the `@` in a key comes to, and the origin of what is below it. Nothing while its expressions have no value. */
  private suffixOf({ key, value }: Pair, outer: Origin, isTop: boolean) {
    const { environment } = this.selection;
    const { stem = "", suffix: marked } = splitSuffix(key.text) ?? {};
    const suffix = marked && this.document.keyText(marked, key.at, true);
    if (marked && suffix === undefined) return undefined;
    const shown = this.document.keyText(stem, key.at, false) ?? "…";
    const isTopMap = isTop && stem === "" && value.kind === "map";
    const match = suffix
      ? environment.match({ stem: shown, suffix, place: () => placeOf(outer) }, isTopMap)
      : undefined;
    if (typeof match !== "object") return { stem, shown, suffix, match, origin: outer };
    const specificity = environment.specificities.join(outer.specificity, match);
    this.precedence.meet(specificity);
    this.selection.onOverride();
    const all = specificity === outer.specificity ? outer.suffix : specificity === match ? suffix : specificity.text;
    return { stem, shown, suffix, match, origin: { ...outer, specificity, rank: specificity.rank, suffix: all } };
  }

  private addSuffixed(maps: MapStrata, pair: Pair, outer: Origin): void {
    const { environment } = this.selection;
    const { key, value } = pair;
    const found = this.suffixOf(pair, outer, maps.isTop);
    if (!found) return;
    const { stem, shown, suffix, match, origin } = found;
    if (suffix && environment.name === undefined && isMergeTag(value.tag)) {
      // An override that stays as it is written keeps its tag too.
      maps.put(key.text, keptTag(value.tag, this.whole({ ...value, tag: undefined }, outer, key.text)));
    } else if (match === undefined) this.add(maps, pair, environment.literal(key.text), outer);
    else if (stem === "<<") {
      fail("`<<` cannot have a suffix", {
        place: placeOf(outer),
        hint: `write \`"@${suffix}": *name\`, which lays that map over this one`,
      });
    } else if (match === ELSEWHERE) {
      maps.base.passed ??= [];
      maps.base.passed.push({
        key: stem ? environment.literal(shown) : undefined,
        node: value,
        origin: { ...outer, suffix },
      });
    } else if (stem === "") this.addSection(maps, value, origin);
    else this.add(maps, pair, environment.literal(stem), origin);
  }

  private add(maps: MapStrata, pair: Pair, marked: string, origin: Origin): void {
    const { rules } = this.selection;
    const text = this.document.keyText(marked, pair.key.at, true);
    if (text === undefined) return;
    const node: ScalarNode = marked === pair.key.text ? pair.key : { ...pair.key, text: marked };
    const key = text === marked ? keyValue(node, rules, this.document.locator) : text;
    if (text === marked && keyNeedsNote(node, rules)) maps.noteUnquoted(text);
    const { value } = pair;
    const shared =
      value.kind !== "scalar" && origin.rank === 0 && maps.isTop
        ? sharedDraft(value, origin, this.document, () => this.whole(value, origin, text))
        : undefined;
    if (shared) maps.put(key, shared);
    else if (!isOpenMap(value)) maps.put(key, this.whole(value, origin, text));
    else if (text === this.document.freshKey) maps.put(key, this.fresh(value, origin, text));
    else for (const draft of this.map(value, origin)) maps.put(key, draft);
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
    for (const map of this.map(section, origin)) maps.putSection(map);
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
