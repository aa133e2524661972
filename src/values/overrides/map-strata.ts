import type { Value } from "../../data/index.js";
import { type Draft, type DraftMap, emptyMap, type Origin } from "../draft.js";
import { joinEquals } from "./precedence.js";

/** What one map of a file sets, as a map for each specificity that its values have. */
export class MapStrata {
  readonly base: DraftMap;
  /** The base is the first. */
  readonly strata: DraftMap[];

  constructor(
    origin: Origin,
    /** Whether this is the map of a whole document. */
    readonly isTop: boolean,
  ) {
    this.base = emptyMap(origin);
    this.strata = [this.base];
  }

  put(key: Value, draft: Draft, { entries } = this.stratumOf(draft.origin)): void {
    const known = entries.get(key);
    // An override stands where the key that it overrides does, and else where it was written.
    if (known?.kind === "absent") entries.delete(key);
    if (entries !== this.base.entries && !this.base.entries.has(key)) {
      this.base.entries.set(key, { kind: "absent", origin: draft.origin });
    }
    entries.set(key, known ? joinEquals(known, draft) : draft);
  }

  putSection(section: DraftMap): void {
    const map = this.stratumOf(section.origin);
    map.replace ||= section.replace;
    if (section.passed) map.passed = [...(map.passed ?? []), ...section.passed];
    for (const key of section.unquoted ?? []) this.noteUnquoted(key, map);
    for (const [key, draft] of section.entries) this.put(key, draft, map);
  }

  noteUnquoted(key: string, map = this.base): void {
    map.unquoted ??= [];
    map.unquoted.push(key);
  }

  private stratumOf({ from, at, rank, suffix, specificity }: Origin): DraftMap {
    if (specificity === this.base.origin.specificity) return this.base;
    const known = this.strata.find(({ origin }) => origin.specificity === specificity);
    if (known) return known;
    const map = emptyMap({ from, at, rank, suffix, specificity });
    this.strata.push(map);
    return map;
  }
}
