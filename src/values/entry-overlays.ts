import { jsonKey } from "../data/index.js";
import { didYouMean, fail } from "../diagnostics/index.js";
import { type Draft, type DraftMap, isGone, placeOf } from "./draft.js";

/** An entry's values stand at `<module>.entries.<name>`, unless the module has a value of that name. */
export const ENTRIES_KEY = "entries";

/** What `--values` and `--set` lay over the entries of modules, which are read long after the layers are. */
export class EntryOverlays {
  private readonly byModule = new Map<string, readonly DraftMap[]>();
  /** For each module, the entry that each name has turned out to mean. */
  private readonly owners = new Map<string, Map<string, string>>();

  /** Each map goes from entries' names to their values. */
  keep(module: string, maps: readonly DraftMap[]): void {
    this.byModule.set(module, maps);
  }

  /** What is laid over an entry that may go by any of these names. A name means the first `entry` to ask for it. */
  of(module: string, names: readonly string[], entry: string): Draft[] {
    const maps = this.byModule.get(module);
    if (!maps) return [];
    const owners = this.owners.get(module) ?? new Map<string, string>();
    this.owners.set(module, owners);
    for (const name of names) if (!owners.has(name)) owners.set(name, entry);
    const own = names.filter((name) => owners.get(name) === entry);
    return maps
      .flatMap(({ entries }) => own.flatMap((name) => entries.get(name) ?? []))
      .filter((one) => one.kind !== "absent");
  }

  /** For when all the entries of a module have been read. */
  refuseUnused(module: string): void {
    const known = [...(this.owners.get(module)?.keys() ?? [])];
    for (const [key, draft] of this.byModule.get(module)?.flatMap(({ entries }) => [...entries]) ?? []) {
      const [name, place] = [jsonKey(key), placeOf(draft.origin)];
      if (draft.kind === "absent") continue;
      if (!known.includes(name))
        fail(`\`${module}\` has no entry \`${name}\``, { place, hint: didYouMean(name, known) });
      if (isGone(draft)) fail("an entry can be deleted only in its entries file", { place });
    }
  }
}
