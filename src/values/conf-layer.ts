import { posix } from "node:path";
import { bare, Spelled } from "../data/index.js";
import { didYouMean, fail, LIMITS, overLimit } from "../diagnostics/index.js";
import { confDocuments, IDENTITY_KEYS } from "../project/index.js";
import { checkedLabel, type Labels } from "../project/labels.js";
import { Cell } from "./cell.js";
import { type Draft, type DraftMap, withoutKeys } from "./draft.js";
import { Document } from "./expressions/document.js";
import { lay } from "./overrides/merge.js";
import { asMap, type Resolver } from "./resolver.js";

/** A conf's values over those of the confs that it extends. `trail` has the confs that extend this one. */
export function confDraft(file: string, resolver: Resolver, trail: readonly string[] = []): DraftMap {
  const { project } = resolver.workspace;
  const all = resolver.select(Document.of(confDocuments(project, file), project.sources.text(file), project.rules));
  // A pin chooses among the stored builds, and must not change what the sources give.
  const own = all.entries.has("_pin") ? withoutKeys(all, (key) => key === "_pin") : all;
  const link = new Cell(own, "conf").child("_extends");
  if (!link) return own;
  if (trail.length > LIMITS.depth) overLimit("depth", link.place);

  const parents = (link.draft.kind === "list" ? link.all() : [link]).map((cell) => {
    const { place } = cell;
    const name = bare(cell.force());
    if (typeof name !== "string") fail("`_extends` takes the name of a conf file", { place });
    const path = posix.join(posix.dirname(file), name);
    const chain = [...trail, file];
    if (chain.includes(path)) fail(`this is a cycle: ${[...chain, path].join(" -> ")}`, { place });
    if (project.sources.kind(path) !== "file") {
      fail(`there is no conf \`${name}\` to extend`, { place, hint: didYouMean(name, project.confFiles) });
    }
    if (!project.sources.staysInside(path)) fail(`\`${name}\` leads outside the project`, { place });
    return withoutKeys(confDraft(path, resolver, chain), (key) => IDENTITY_KEYS.includes(key as string));
  });
  const maps = [...parents, withoutKeys(own, (key) => key === "_extends")];
  const merged = maps.reduce((under, over) => asMap(lay(under, over)));
  const labels = allLabels(maps);
  return {
    ...merged,
    origin: own.origin,
    entries: labels ? new Map(merged.entries).set("_labels", labels) : merged.entries,
  };
}

/** Labels add up, where any other list would be replaced. */
function allLabels(maps: readonly DraftMap[]): Draft | undefined {
  const cells = maps.flatMap((map) => new Cell(map, "conf").child("_labels") ?? []);
  const items = new Map(cells.flatMap(labelCells).map((cell) => [labelText(cell), cell.draft]));
  const last = cells.at(-1);
  return last && { kind: "list", origin: last.draft.origin, items: [...items.values()] };
}

/** The labels in the layer `conf`, which `--set` may have changed. */
export function labelsIn(conf: Cell): Labels {
  const cell = conf.child("_labels");
  return new Map((cell ? labelCells(cell) : []).map((one) => [checkedLabel(labelText(one), one.place), one.place]));
}

function labelCells(cell: Cell): Cell[] {
  return Array.isArray(bare(cell.force())) ? cell.all() : cell.force() === null ? [] : [cell];
}

function labelText(cell: Cell): string | undefined {
  const value = cell.force();
  if (value instanceof Spelled) return value.text;
  return typeof value === "object" ? undefined : String(value);
}
