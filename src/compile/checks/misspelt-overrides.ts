// `replcas@prod: 6` makes a new key, and leaves `replicas` as it is.

import { type Place, Problems, typos } from "../../diagnostics/index.js";
import { allConfs, type Conf } from "../../project/index.js";
import { type Cell, type Draft, isGone, placeOf } from "../../values/index.js";
import type { EnvironmentCompiler } from "../environment-compiler.js";
import type { ProjectCompiler } from "../project-compiler.js";
import type { OutputChecks } from "./output-checks.js";
import { contextsOf, ValueReads } from "./reads.js";
import { compileUnchecked } from "./unchecked.js";

/** An override with no plain key, one typo away from a sibling. */
interface Suspect {
  readonly key: string;
  readonly near: string;
  readonly place: Place;
}

/** Shorter names are all one typo apart. */
const SHORTEST = 3;

/** To find suspects costs next to nothing. Only if there is one does a traced compile ask whether it is read. */
export class MisspeltOverrides {
  private readonly reads = new ValueReads();
  private readonly traced = new Set<string>();

  constructor(
    private readonly compiler: ProjectCompiler,
    private readonly checks: OutputChecks,
  ) {}

  /** Gives whether there was a suspect, read or not. */
  warn(envCompiler: EnvironmentCompiler): boolean {
    const suspects = envCompiler.resolver.hasOverrides ? suspectsIn(envCompiler) : [];
    for (const { key, near, place } of this.unread(suspects, envCompiler.layers.conf)) {
      envCompiler.resolver.warn(`\`${key}\` overrides nothing, and nothing reads it`, {
        place,
        hint: `did you mean \`${near}\`?`,
      });
    }
    return suspects.length > 0;
  }

  /** Those that are read in no environment. */
  private unread(suspects: readonly Suspect[], conf: Conf): Suspect[] {
    const { project } = this.compiler.workspace;
    const isUnread = ({ place }: Suspect): boolean => !this.reads.has(place);
    if (suspects.some(isUnread)) this.trace(conf);
    const left = suspects.filter(isUnread);
    if (left.length === 0) return [];
    // Another environment that has the override may take a branch that reads it, which would have to name it.
    const texts = Array.from(project.sources.seen().files.values(), ({ bytes }) => Buffer.from(bytes).toString());
    const words = new Set(texts.flatMap((text) => text.match(/(?<![\w-])[\w-]+(?![\w@:-])/g) ?? []));
    const named = left.filter(({ key }) => (key.match(/[\w-]+/g) ?? []).every((word) => words.has(word)));
    for (const other of (named.length > 0 && new Problems().attempt(() => allConfs(project))) || [])
      if (named.some(isUnread)) this.trace(other);
    return left.filter(isUnread);
  }

  private trace(conf: Conf): void {
    if (this.traced.has(conf.file)) return;
    this.traced.add(conf.file);
    new Problems().attempt(() => this.reads.add(compileUnchecked(this.compiler, conf, true), this.checks));
  }
}

function suspectsIn(envCompiler: EnvironmentCompiler): Suspect[] {
  const suspects: Suspect[] = [];
  const searched = new Set<Cell>();
  const search = (map: Cell, under: readonly Cell[] = []): void => {
    const { draft } = map;
    if (draft.kind !== "map" || searched.has(map)) return;
    searched.add(map);
    let siblings: NearKeys | undefined;
    draft.entries.forEach((inner, key) => {
      if (inner.kind === "map") search(map.child(key) as Cell);
      const { suffix } = inner.origin;
      if (suffix === undefined || suffix === draft.origin.suffix || inner.kind === "absent") return;
      if (typeof key !== "string" || hasPlainKey(isGone(inner) ? inner : map.child(key)?.draft)) return;
      siblings ??= new NearKeys([map, ...under].flatMap(keysOf));
      const near = siblings.typoOf(key);
      if (near !== undefined) suspects.push({ key, near, place: placeOf(inner.origin) });
    });
  };
  // A layer that has not been worked out is of a module that a rebuild has skipped.
  for (const layer of envCompiler.layers.cells.values()) if (layer.value !== undefined) search(layer);
  for (const { values, inner } of contextsOf(envCompiler)) {
    const maps = [values, ...inner.map((one) => one.values)];
    for (const [index, map] of maps.entries()) search(map, maps.slice(0, index));
  }
  return suspects;
}

function hasPlainKey(draft: Draft | undefined): boolean {
  if (!draft || draft.kind === "absent") return false;
  return draft.origin.suffix === undefined || hasPlainKey(draft.overrode);
}

/** With those that only other environments have. */
function keysOf(map: Cell): string[] {
  const passed = map.draft.kind === "map" ? (map.draft.passed ?? []) : [];
  return [...(map.keys() ?? []), ...passed.map(({ key }) => key)].filter((key) => typeof key === "string");
}

/** Two names that are one typo apart become the same with at most one letter dropped from each. */
class NearKeys {
  private readonly byShortening = new Map<string, string[]>();

  constructor(keys: readonly string[]) {
    for (const key of keys) {
      for (const short of shortenings(key)) {
        const alike = this.byShortening.get(short);
        if (alike) alike.push(key);
        else this.byShortening.set(short, [key]);
      }
    }
  }

  typoOf(key: string): string | undefined {
    const alike = shortenings(key).flatMap((short) => this.byShortening.get(short) ?? []);
    return alike.find((other) => isTypoOf(key, other));
  }
}

function shortenings(key: string): string[] {
  const lower = key.toLowerCase();
  return Array.from({ length: lower.length + 1 }, (_, at) => lower.slice(0, at) + lower.slice(at + 1));
}

function isTypoOf(key: string, other: string): boolean {
  if (key === other || Math.max(key.length, other.length) < SHORTEST || Math.abs(key.length - other.length) > 1)
    return false;
  return typos(key.toLowerCase(), other.toLowerCase()) <= 1;
}
