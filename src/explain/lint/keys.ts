// Unused values and idle overrides: a file's keys as they are written, held against what became of them.

import type { ValueReads } from "../../compile/checks/reads.js";
import type { Written, WrittenPair } from "../../edit/outline.js";
import type { SourceEditor } from "../../edit/source-editor.js";
import { IDENTITY_KEYS } from "../../project/index.js";
import { type Path, pathText, splitSuffix } from "../../values/index.js";
import { OWN_KEYS } from "../../values/own-keys.js";
import { type Candidate, KEEP } from "./finding.js";
import type { Fate, KeyFates } from "./key-fates.js";

export interface KeyFacts {
  readonly fates: KeyFates;
  readonly reads: ValueReads;
  /** Whether a suffix may be for an environment that has not been compiled. */
  isForOthers(suffix: string): boolean;
  /** Whether a name may be read on another day. */
  mayUse(name: string): boolean;
}

/** Where a map or list stands. */
interface Setting {
  readonly path: Path;
  /** The suffixes of the overrides that it is in, as far as its keys could be deleted one by one. */
  readonly suffixes: readonly string[];
  readonly inList: boolean;
  /** Its keys are not judged as values, as in a list, which is read whole. */
  readonly spared: boolean;
}

/** What holds for a key and all below it, and what is to be reported if its parent is not. */
interface Verdict {
  readonly idle: boolean;
  readonly unused: boolean;
  readonly repeats: boolean;
  readonly found: readonly Candidate[];
}

const NEEDED: Verdict = { idle: false, unused: false, repeats: false, found: [] };

export class KeyLint {
  private readonly ownKeys: readonly string[];

  constructor(
    private readonly editor: SourceEditor,
    private readonly facts: KeyFacts,
    private readonly kind: "conf" | "entries" | "values" | "template",
  ) {
    this.ownKeys = kind === "conf" ? [...OWN_KEYS, ...IDENTITY_KEYS] : OWN_KEYS;
  }

  candidates(): Candidate[] {
    const top: Setting = { path: [], suffixes: [], inList: false, spared: false };
    return this.editor.outline.roots.flatMap((root) => this.within(root, top)).flatMap(({ found }) => found);
  }

  private within(value: Written, setting: Setting): Verdict[] {
    const keptFrom = value.pairs.findIndex((pair) => this.isKeptFrom(pair));
    return [
      ...value.pairs.map((pair, index) => (keptFrom >= 0 && index >= keptFrom ? NEEDED : this.judge(pair, setting))),
      ...value.items.flatMap((item, index) =>
        this.within(item, { path: [...setting.path, index], suffixes: [], inList: true, spared: true }),
      ),
    ];
  }

  private judge(pair: WrittenPair, outer: Setting): Verdict {
    const { editor, facts } = this;
    const { key, value } = pair;
    const place = editor.source.place(key.at);
    const fate = facts.fates.at(place);
    const written = editor.slice(key).includes("{") ? editor.slice(key) : key.text;
    const { stem, suffix } = splitSuffix(written) ?? { stem: written };
    if (KEEP.test(value.kind === "map" ? (place.text ?? "") : this.linesOf(pair)) || this.isOwn(stem, outer.path))
      return NEEDED;

    const suffixes = suffix !== undefined && fate.overrides ? [...outer.suffixes, suffix] : outer.suffixes;
    const path = [...outer.path, written];
    // What is in a map that has not been read at all may be read with it.
    const spared = outer.spared || (facts.mayUse(stem) && !facts.reads.has(place));
    const inner = this.within(value, { ...outer, path, suffixes, spared });
    const parts = value.kind === "map" ? inner : [];
    const isWhole = stem !== "<<" && !this.hidesKeys(value) && !holdsAnchor(value);
    const isEntry = this.kind === "entries" && outer.path.every((step) => String(step).startsWith("@"));
    const isCovered = suffix !== undefined && fate.overrides === true && this.isCovered(pair);
    const repeats = isCovered || fate.repeats === true || parts.some((part) => part.repeats);
    const isOverride =
      parts.length > 0 ? suffix !== undefined || suffixes.length > 0 : this.isOverride(fate, suffix, outer);
    const idle =
      isWhole &&
      isOverride &&
      (!fate.decides || isCovered) &&
      !isEntry &&
      (isCovered || parts.every((part) => part.idle)) &&
      (value.kind !== "alias" || repeats) &&
      (repeats || !suffixes.some(facts.isForOthers));
    const unused =
      isWhole &&
      !spared &&
      !isEntry &&
      !fate.required &&
      !facts.reads.has(place) &&
      (parts.length > 0
        ? parts.every((part) => part.unused || part.idle) && parts.some((part) => part.unused)
        : fate.given === true);

    const name = `\`${pathText(path)}\``;
    const finding = idle
      ? {
          id: "idle-override" as const,
          message: repeats ? `${name} gives what would be there without it` : `${name} wins in no environment`,
        }
      : { id: "unused-value" as const, message: `nothing reads ${name}` };
    const below = inner.flatMap((part) => part.found);
    const own = { ...finding, place, deletes: key.at };
    // `--fix` takes idle overrides out of a value that is unused too.
    const found = idle ? [own] : unused ? [own, ...below.filter(({ id }) => id === "idle-override")] : below;
    return { idle, unused, repeats, found };
  }

  /** `a@prod: 2` before `a@prod,uat: 2`. The two are joined where both apply, and values show only the first. */
  private isCovered(pair: WrittenPair): boolean {
    const own = splitSuffix(pair.key.text);
    const { pairs } = pair.map;
    return pairs.slice(pairs.indexOf(pair) + 1).some(({ key, value }) => {
      const other = key.text.includes(",") ? splitSuffix(key.text) : undefined;
      if (!own || other?.stem !== own.stem) return false;
      const names = alternativesOf(other.suffix);
      return (
        alternativesOf(own.suffix).every((name) => names.includes(name)) &&
        this.editor.slice(value) === this.editor.slice(pair.value)
      );
    });
  }

  /** A key with no suffix of its own may be an override where its map is used through an alias, and nowhere else. */
  private isOverride(fate: Fate, suffix: string | undefined, outer: Setting): boolean {
    if (outer.suffixes.length > 0) return true;
    return fate.overrides === true && (suffix !== undefined || (!outer.inList && hasSuffix(outer.path)));
  }

  /** agc reads these itself. */
  private isOwn(stem: string, above: Path): boolean {
    const depth = above.filter((step) => !String(step).startsWith("@")).length;
    if (this.kind === "template") return depth === 0 && stem.startsWith("_");
    if (this.kind === "entries") return depth === 1 && (stem.startsWith(":") || this.ownKeys.includes(stem));
    return depth === 0 && this.ownKeys.includes(stem);
  }

  /** A statement or an include under a key may bring keys that are not written there. */
  private hidesKeys(value: Written): boolean {
    if (value.kind !== "blank" && value.kind !== "map") return false;
    const text = value.kind === "map" ? this.editor.slice(value) : "";
    return this.editor.isComputed(value) ? value.kind === "blank" || /\{%|^\s*\{\{.*\}\}\s*$/m.test(text) : false;
  }

  /** A comment on a line of its own keeps the rest of its map. */
  private isKeptFrom({ at }: WrittenPair): boolean {
    const { text } = this.editor;
    for (let end = text.lastIndexOf("\n", at); end > 0; ) {
      const start = text.lastIndexOf("\n", end - 1);
      const line = text.slice(start + 1, end).trim();
      if (!/^(?:\{?#|\/\/|---|$)/.test(line)) return false;
      if (KEEP.test(line)) return true;
      end = start;
    }
    return false;
  }

  private linesOf({ at, end }: WrittenPair): string {
    const { text } = this.editor;
    return text.slice(at, text.indexOf("\n", end) >>> 0);
  }
}

function alternativesOf(suffix: string): string[] {
  return suffix.split(",").map((name) => name.trim());
}

function hasSuffix(path: Path): boolean {
  return path.some((step) => splitSuffix(String(step)) !== undefined);
}

/** An alias elsewhere may need it. */
function holdsAnchor({ anchor, pairs, items }: Written): boolean {
  return anchor !== undefined || items.some(holdsAnchor) || pairs.some(({ value }) => holdsAnchor(value));
}
