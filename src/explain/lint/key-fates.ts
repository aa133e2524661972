import { contextsOf, placeKey, type ValueReads } from "../../compile/checks/reads.js";
import type { EnvironmentCompiler } from "../../compile/index.js";
import { jsonKey } from "../../data/index.js";
import type { Place } from "../../diagnostics/index.js";
import { Cell, type Draft, isGone, type Origin, placeOf } from "../../values/index.js";
import { JsonSchema } from "../../values/schema.js";
import { areRivals, hasTie, isBroken, isComputed, isSame, unlessFailing } from "./beneath.js";

/** What has become of one key of a values file, in all the environments so far. */
export interface Fate {
  /** It holds a value that some environment has, or would have but for an override. */
  given?: boolean;
  /** It is an override or stands in one. */
  overrides?: boolean;
  /** Its suffix is a list, and so may cover that of an earlier key. */
  hasList?: boolean;
  /** Some environment's value is what it is because of this key. */
  decides?: boolean;
  /** It has won over the same value. */
  repeats?: boolean;
  /** A schema asks for it, or what it hides would stop the build. */
  required?: boolean;
}

/** The keys of the values files, as the environments' values show them. */
export class KeyFates {
  private readonly fates = new Map<string, Fate & { readonly place: Place }>();

  at(place: Place): Fate {
    return this.fates.get(placeKey(place)) ?? {};
  }

  /** The files that may have a finding. The others need not be parsed. */
  doubtfulFiles(reads: ValueReads): string[] {
    const doubtful = [...this.fates.values()].filter(
      ({ given, overrides, decides, hasList, place }) =>
        hasList || (overrides && !decides) || (given && !reads.has(place)),
    );
    return [...new Set(doubtful.map(({ place }) => place.file))];
  }

  add(envCompiler: EnvironmentCompiler): void {
    const { layers, planner, renderer, resolver, inputs } = envCompiler;
    const { sources } = resolver.workspace.project;
    const walkOf = (areValues: boolean): Walk =>
      new Walk((origin) => this.of(origin, inputs.values), resolver.variables.size > 0, areValues);
    const walk = walkOf(!layers.conf.skip);
    for (const [name, layer] of layers.cells) {
      const [folder, stem] = name === "conf" || name === "project" ? [".", name] : [name, "module"];
      const schema = sources.findData(folder, `${stem}.schema`);
      walk.visit(layer, schema === undefined ? undefined : JsonSchema.at(schema, sources).required);
    }
    for (const { values } of planner.entries) walk.visit(values);
    for (const { values, inner } of contextsOf(envCompiler)) {
      for (const map of [values, ...inner.map((one) => one.values)]) walk.visit(map);
    }
    const jobs = [...renderer.outputs.values()].flatMap((output) => output.jobs);
    for (const job of jobs.filter(({ data, template }) => data && template?.source.text.includes("@"))) {
      for (const document of renderer.documentsOf(job)) walkOf(false).visit(document);
    }
  }

  /** None for what the command line has set. */
  private of(origin: Origin, overlays: readonly string[]): Fate | undefined {
    const place = placeOf(origin);
    if (place.line === undefined || overlays.includes(place.file)) return undefined;
    const key = placeKey(place);
    const fate = this.fates.get(key) ?? { place };
    this.fates.set(key, fate);
    fate.overrides ||= origin.suffix !== undefined;
    fate.hasList ||= origin.suffix?.includes(",");
    return fate;
  }
}

/** Goes through one environment's values. */
class Walk {
  private readonly visited = new Set<Cell>();

  constructor(
    private readonly fateOf: (origin: Origin) => Fate | undefined,
    /** Then an expression may give another value on another day. */
    private readonly readsVariables: boolean,
    /** Whether the keys are there to be read. A data template's are output. */
    private readonly areValues: boolean,
  ) {}

  visit(cell: Cell, required?: ReadonlySet<string>): void {
    if (this.visited.has(cell)) return;
    this.visited.add(cell);
    const draft = unlessFailing(() => cell.draft);
    if (!draft) return;
    const { origin, overrode } = draft;
    const fate = this.fateOf(origin);
    const under = overrode && new Cell(overrode, "");
    this.lost(overrode);
    // Without `size@prod+eu`, neither `size@prod` nor `size@eu` would win.
    const isNeeded = under !== undefined && (isBroken(under) || hasTie(cell));
    if (isNeeded) this.require(draft, true);
    if (fate && origin.suffix !== undefined && !isNeeded && this.repeats(cell, under)) {
      this.lost(draft, true);
      // Of two equal keys with neither more specific, either could go.
      if (under && areRivals(origin, under.draft.origin)) this.lost(under.draft, true);
      else if (under) this.visit(under);
      return;
    }
    if (fate) Object.assign(fate, { given: fate.given || (this.areValues && !isGone(draft)), decides: true });
    if (under && (!fate || (draft.kind === "list" && draft.extended))) this.visit(under);
    if (draft.kind === "list") for (const item of cell.all()) this.inList.visit(item);
    if (draft.kind !== "map") return;
    for (const passed of draft.passed ?? []) this.fateOf(passed.origin);
    draft.entries.forEach((inner, key) => {
      if (inner.kind === "absent") return;
      if (required?.has(jsonKey(key))) this.require(inner);
      this.visit(cell.child(key) ?? new Cell(inner, key), required);
    });
  }

  /** A list is read whole, so only the overrides in its items are judged. */
  private get inList(): Walk {
    return this.areValues ? new Walk(this.fateOf, this.readsVariables, false) : this;
  }

  private lost(draft: Draft | undefined, repeats = false): void {
    if (!draft || draft.kind === "absent") return;
    const fate = this.fateOf(draft.origin) ?? {};
    fate.given ||= this.areValues && !isGone(draft);
    fate.repeats ||= repeats;
    this.lost(draft.overrode);
    if (draft.kind === "map") for (const inner of draft.entries.values()) this.lost(inner, repeats);
  }

  private require(draft: Draft | undefined, decides = false): void {
    if (!draft) return;
    const fate = this.fateOf(draft.origin) ?? {};
    fate.required = true;
    fate.decides ||= decides;
    this.require(draft.overrode, decides);
  }

  private repeats(cell: Cell, under: Cell | undefined): boolean {
    if (!isSame(cell, under)) return false;
    return !this.readsVariables || !(isComputed(cell) || (under && isComputed(under)));
  }
}
