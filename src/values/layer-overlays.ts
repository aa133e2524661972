import { jsonKey } from "../data/index.js";
import { didYouMean, fail } from "../diagnostics/index.js";
import { holdsEntries } from "../project/index.js";
import { Cell } from "./cell.js";
import { type Draft, type DraftMap, placeOf, withoutKeys } from "./draft.js";
import { ENTRIES_KEY } from "./entry-overlays.js";
import { Document } from "./expressions/document.js";
import { assignmentDraft, type Overlays, readAssignment, valuesPath } from "./overlays.js";
import { pathText } from "./path.js";
import { asMap, type Resolver } from "./resolver.js";

/** What `--values` and `--set` lay over each layer of one environment. */
export class LayerOverlays {
  private readonly drafts: readonly DraftMap[];

  constructor(
    private readonly resolver: Resolver,
    private readonly modules: readonly string[],
    private readonly overlays: Overlays = {},
  ) {
    const { values = [], set = [] } = overlays;
    const { sources } = resolver.workspace.project;
    this.drafts = [
      ...values.map((name) =>
        resolver.select(Document.plain(sources.text(valuesPath(name, resolver)), resolver.rules)),
      ),
      ...set.map((assignment) => asMap(assignmentDraft(assignment, resolver), "what is set")),
    ];
    for (const [key, draft] of this.drafts.flatMap(({ entries }) => [...entries])) {
      const name = jsonKey(key);
      if (["secrets", "conf", "project"].includes(name) || modules.includes(name)) continue;
      fail(`there is no layer \`${name}\``, { place: placeOf(draft.origin), hint: layerHint(name, modules) });
    }
  }

  of(layer: string): DraftMap[] {
    return this.drafts.flatMap(({ entries }) => {
      const draft = entries.get(layer);
      return draft && draft.kind !== "absent" ? [asMap(draft, `the layer \`${layer}\``)] : [];
    });
  }

  /** The same for a layer whose own values are known, less what is meant for its entries. */
  above(layer: string, own: Draft): DraftMap[] {
    const { resolver } = this;
    const maps = this.of(layer);
    const ofEntries = maps.flatMap(({ entries }) => entries.get(ENTRIES_KEY) ?? []);
    const isForEntries =
      ofEntries.length > 0 &&
      this.modules.includes(layer) &&
      holdsEntries(resolver.workspace.project, layer) &&
      !new Cell(own, layer).child(ENTRIES_KEY);
    if (!isForEntries) return maps;
    resolver.entryOverlays.keep(
      layer,
      ofEntries.map((draft) => asMap(draft, `\`${layer}.${ENTRIES_KEY}\``)),
    );
    return maps.map((map) => withoutKeys(map, (key) => key === ENTRIES_KEY));
  }

  /** The paths and files, without their values. */
  names(): { set: string[]; values: string[] } {
    const { values = [], set = [] } = this.overlays;
    const inside = (path: string): string => (path.startsWith("../") ? path.replace(/.*\//, "") : path);
    return {
      set: [...new Set(set.map((assignment) => pathText(readAssignment(assignment).path)))],
      values: [...new Set(values.map((name) => inside(valuesPath(name, this.resolver))))],
    };
  }
}

export function layerHint(name: string, modules: readonly string[]): string {
  const layers = ["conf", "project", ...modules];
  return didYouMean(name, layers) ?? `start with the name of a layer: ${layers.join(", ")}`;
}
