import { jsonKey } from "../../data/index.js";
import { Source } from "../../diagnostics/index.js";
import { type Cell, opened, splitSuffix } from "../../values/index.js";
import type { Written, WrittenPair } from "../outline.js";
import type { Splice } from "../plan.js";
import { SourceEditor } from "../source-editor.js";
import type { Change } from "./changes.js";
import type { EnvironmentValues } from "./environment-values.js";
import { inPlace, type Step, stepFor, within } from "./placements.js";
import type { Site, Sites } from "./sites.js";
import { type Audience, suffixesFor } from "./suffixes.js";

/** One edit to try. */
export interface Candidate {
  readonly editor: SourceEditor;
  readonly splices: readonly Splice[];
  /** That of the override which it adds. */
  readonly suffix?: string | undefined;
}

/** A map from which a path leads to the value. No map is the top of the file. */
interface Start {
  readonly editor: SourceEditor;
  readonly map: Written | undefined;
  readonly steps: readonly Step[];
}

/**
 * The edits that might give an environment a value, the smallest first: the line that sets it, then an override
 * beside that line, then one beside each key further out, which is how to get past an alias or a loop.
 */
export function* candidates(
  values: EnvironmentValues,
  sites: Sites,
  change: Change,
  audience: Audience,
): Generator<Candidate> {
  const { path } = change;
  const cells = values.along(path);
  const keys = path.slice(values.rootOf(path).length);
  const isEntry = keys.length < path.length - 1;
  const found = cells.map((cell) => (cell.parent || !isEntry ? sites.of(cell) : entrySite(cell, sites)));
  // The defaults of entries are shared with those that are yet to be written.
  const usable = found.map((site) => (isEntry && site && !isInside(site, found[0]) ? undefined : site));

  const forms = change.value instanceof Map ? [change, { ...change, replaces: true }] : [change];
  const old = cells.length > keys.length && keys.length > 0 ? usable.at(-1) : undefined;
  if (old)
    yield* forms
      .flatMap((form) => [...inPlace(old.editor, old.value, form)])
      .map((splices) => ({ editor: old.editor, splices }));

  const steps = keys.map((key, index): Step => {
    const [parent, cell] = [cells[index], cells[index + 1]];
    if (parent && opened(parent.draft).kind === "list") return Number(cell?.path.at(-1) ?? key);
    return stepFor(jsonKey(key), usable[index + 1]?.pair);
  });
  const starts = usable.flatMap((site, level): Start[] => {
    if (!site?.pair) return [];
    const head = level === 0 ? stemOf(site.pair) : (steps[level - 1] as Step);
    const inside = level === cells.length - 1 && level < keys.length && site.value.kind === "map";
    const beside = { editor: site.editor, map: site.pair.map, steps: [head, ...steps.slice(level)] };
    return inside ? [beside, { editor: site.editor, map: site.value, steps: steps.slice(level) }] : [beside];
  });
  const own = isEntry ? undefined : layerEditor(String(path[0]), sites, audience);
  const ordered = [...starts.reverse(), ...(own ? [{ editor: own, map: undefined, steps }] : [])];
  const winner = cells.length > keys.length ? (cells.at(-1) as Cell).draft.origin.suffix : undefined;
  const suffixes = suffixesFor(audience, winner);
  const tried = new Set<string>();
  // A conf's overrides belong in that conf, and not in one that it extends.
  for (const { editor, map, steps: way } of ordered.filter((start) => path[0] !== "conf" || start.editor === own)) {
    // A plain key would also be that of every environment that is added later.
    const mayBePlain =
      audience.others.length === 0 ||
      path[0] === "conf" ||
      (map && keysOver(map).some(({ key }) => key.text.includes("@")));
    for (const suffix of mayBePlain ? [undefined, ...suffixes] : suffixes) {
      for (const splices of forms.flatMap((form) => [...within(editor, map, way, suffix, form)])) {
        const identity = JSON.stringify([editor.source.name, splices]);
        if (!tried.has(identity)) yield { editor, splices, suffix };
        tried.add(identity);
      }
    }
  }
}

/** The file of a layer, which may have to be made. */
function layerEditor(layer: string, sites: Sites, { project, group: [conf] }: Audience): SourceEditor {
  const [folder, stem] = layer === "project" ? [".", "project"] : [layer, "module"];
  const file = layer === "conf" ? conf.file : project.sources.findData(folder, stem);
  if (file !== undefined) return sites.editor(file);
  return SourceEditor.template(project, new Source(layer === "project" ? "project.yaml" : `${layer}/module.yaml`, ""));
}

function entrySite({ place }: Cell, sites: Sites): Site | undefined {
  const editor = sites.editor(place.file);
  const pair = editor.pairAt(place);
  return pair && { editor, pair, value: pair.value };
}

/** Whether a value stands under an entry's own key, with any suffix. */
function isInside(site: Site, entry: Site | undefined): boolean {
  const own = entry?.pair;
  return own !== undefined && keysOver(site.value).some((pair) => stemOf(pair) === stemOf(own));
}

/** The pairs that a value stands in, from the nearest outwards. */
function keysOver({ parent }: Written): WrittenPair[] {
  if (!parent) return [];
  return parent.kind === "pair" ? [parent, ...keysOver(parent.map)] : keysOver(parent);
}

function stemOf({ key }: WrittenPair): string {
  return splitSuffix(key.text)?.stem ?? key.text;
}
