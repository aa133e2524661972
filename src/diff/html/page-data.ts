import { count } from "../../diagnostics/index.js";
import type { Edit } from "../align.js";
import { type Reach, reachOf } from "../causes.js";
import { bytesOf, type Comparison, environmentOf, type FileChange } from "../comparison.js";
import { describeChange } from "../data/changes.js";
import { sameValueChanges } from "../data/sightings.js";
import { doubtsOf, eventOf, headline, sideName, tally } from "../formats/words.js";
import { groupBy, groupsOf, takingTurns } from "../group.js";
import { changedLines, countLines } from "../lines.js";
import { type Occurrence, type SharedChange, sharedChanges } from "../shared.js";
import { visible } from "../visible.js";
import { blocksOf } from "./blocks.js";
import { pageCause } from "./causes.js";
import type * as Model from "./model.js";
import { Table } from "./table.js";
import { markWords } from "./words.js";

/** What a page shows beside the comparisons, and what only the project can tell. */
export interface PageDetails {
  /** Why a line of one side is what it is. Lines count from 1. It is asked for one comparison after another. */
  explain(comparison: Comparison, path: string, side: keyof Edit, line: number): readonly Model.NoteTree[] | undefined;
  /** Those of each environment, by its name. */
  readonly labels?: ReadonlyMap<string, readonly string[]> | undefined;
  readonly matrix?: {
    readonly environments: readonly string[];
    readonly rows: readonly { readonly path: string; readonly cells: readonly (string | undefined)[] }[];
  };
}

/** Every change is explained in one output before any is in a second. Past this, the page names the command. */
const MOST_EXPLAINED_LINES = 20_000;
const PRODUCTION = /(?<![a-z]|(?:pre|non)[-_])(?:prod(?:uction)?|prd|live)(?![a-z])/i;

export function pageData(all: readonly Comparison[], details?: PageDetails): Model.PageData {
  return new PageBuilder(all, details).build();
}

/** A change, and each output that has it. */
interface Group {
  readonly change: SharedChange;
  readonly copies: readonly (Occurrence & { readonly output: number })[];
}

class PageBuilder {
  private readonly texts = new Table<Model.Marked>();
  private readonly blocks = new Table<Model.Block>();
  private readonly notes = new Table<Model.StoredNote>();
  private readonly shared: readonly SharedChange[];
  private readonly indexes: ReadonlyMap<Comparison, number>;
  /** One for each output, with production's first. */
  private readonly outputs: readonly Occurrence[];
  private readonly outputIndexes: ReadonlyMap<string, number>;

  constructor(
    private readonly all: readonly Comparison[],
    private readonly details: PageDetails | undefined,
  ) {
    this.indexes = new Map(all.map((comparison, index) => [comparison, index]));
    this.shared = sharedChanges(all);
    const { compare } = new Intl.Collator("en", { numeric: true });
    const occurrences = this.shared.flatMap((change) => change.occurrences);
    this.outputs = groupsOf(occurrences, ({ file }) => file)
      .map(([output]) => ({ output, ...this.named(environmentOf(output.comparison)) }))
      .sort(
        (a, b) =>
          Number(b.isProduction) - Number(a.isProduction) ||
          compare(a.output.file.path, b.output.file.path) ||
          compare(a.name, b.name),
      )
      .map(({ output }) => output);
    this.outputIndexes = new Map(
      this.outputs.map(({ comparison, file }, index) => [`${this.indexes.get(comparison)} ${file.path}`, index]),
    );
  }

  build(): Model.PageData {
    const { all } = this;
    const { added, removed } = countLines(
      all.flatMap(({ changes }) => changes.flatMap(({ lines }) => lines?.edits ?? [])),
    );
    const files = tally(all.flatMap(({ changes }) => changes));
    const ref = all.find(({ before }) => before.ref)?.before.ref;
    const [only] = all;
    const causes = reachOf(all);
    const groups = this.groups();
    return {
      title: only && all.length === 1 ? `${sideName(only.before)} → ${sideName(only.after)}` : headline(all),
      subtitle: [files && `${files} · +${added} −${removed}`, ref && `against ${visible(ref)}`]
        .filter(Boolean)
        .join(" · "),
      warnings: doubtsOf(all).map(visible),
      environments: all.map((one) => ({
        ...this.named(environmentOf(one)),
        sides: `${sideName(one.before)} → ${sideName(one.after)}`,
        event: eventOf(one),
        files: one.changes.length,
      })),
      causes: causes.map(pageCause),
      outputs: this.pageOutputs(causes, this.explained(groups)),
      changes: groups.map((group) => this.change(group)),
      values: this.values(),
      matrix: this.matrix(),
      texts: this.texts.items,
      blocks: this.blocks.items,
      notes: this.notes.items,
    };
  }

  /** Equal changes are one, also in files of different names. They are in the order of their first outputs. */
  private groups(): Group[] {
    const keyOf = ({ text, file, comparisons }: SharedChange): string =>
      `${file.status} ${comparisons.map((one) => this.indexes.get(one))} ${text}`;
    const copiesOf = ({ occurrences }: SharedChange): Group["copies"] =>
      occurrences.map((one) => ({ ...one, output: this.outputAt(one.comparison, one.file.path) }));
    return groupsOf(this.shared, keyOf)
      .map((same) => ({ change: same[0], copies: same.flatMap(copiesOf).sort((a, b) => a.output - b.output) }))
      .sort((a, b) => (a.copies[0]?.output ?? 0) - (b.copies[0]?.output ?? 0));
  }

  private change({ change, copies }: Group): Model.PageChange {
    return {
      remarks: change.remarks,
      ...countLines(change.edits),
      summary: change.file.lines ? change.values.flatMap(describeChange).map(visible) : [sizes(change.file)],
      copies: copies.map(({ output, file, edits }) => {
        const own = new Set(edits);
        return { output, edits: (file.lines?.edits ?? []).flatMap((edit, at) => (own.has(edit) ? at : [])) };
      }),
    };
  }

  private pageOutputs(causes: readonly Reach[], why: readonly Model.PageOutput["why"][]): Model.PageOutput[] {
    const reached = groupBy(
      causes.flatMap(({ outputs }, cause) => outputs.map((output) => ({ ...output, cause }))),
      ({ comparison, path }) => this.outputAt(comparison, path),
    );
    return this.outputs.map(({ comparison, file: { path, lines, values } }, index) => ({
      environment: this.indexes.get(comparison) as number,
      path: visible(path),
      causes: reached.get(index)?.map(({ cause }) => cause) ?? [],
      blocks: (lines && !values ? blocksOf(lines, this.texts) : []).map((block) => this.blocks.indexOf(block)),
      why: why[index] ?? {},
    }));
  }

  /** For each output, the notes on its changed lines. */
  private explained(groups: readonly Group[]): Model.PageOutput["why"][] {
    const copies = groups.flatMap((group) => group.copies.map((copy) => ({ group, ...copy })));
    const found = this.outputs.map((): Record<string, number[]> => ({}));
    let room = MOST_EXPLAINED_LINES;
    const lines = Array.from(takingTurns(copies, ({ group }) => group)).flatMap(({ item }) =>
      (["after", "before"] as const).flatMap((side) =>
        changedLines(item.edits, side).flatMap((index) => (room-- > 0 ? { item, side, line: index + 1 } : [])),
      ),
    );
    for (const { item, side, line } of groupsOf(lines, ({ item }) => item.comparison).flat()) {
      const notes = this.details?.explain(item.comparison, item.file.path, side, line);
      const why = found[item.output] ?? {};
      if (notes) why[`${side === "after" ? "+" : "-"}${line}`] = notes.map((note) => this.stored(note));
    }
    return found;
  }

  private stored(note: Model.NoteTree): number {
    return this.notes.indexOf({ ...note, below: note.below.map((inner) => this.stored(inner)) });
  }

  private values(): Model.PageValue[] {
    return sameValueChanges(this.all).map((sightings) => {
      const { path, kind, before, after, lines, index } = sightings[0].change;
      const [old, fresh] = [before, after].map((text) => (text === undefined || lines ? undefined : visible(text)));
      const marked =
        old !== undefined && fresh !== undefined ? markWords(old, fresh) : [old && [old], fresh && [fresh]];
      return {
        path: visible(path),
        kind: index === undefined ? kind : `${kind} at index ${index}`,
        before: marked[0] || undefined,
        after: marked[1] || undefined,
        lines,
        outputs: sightings.map(({ comparison, file }) => this.outputAt(comparison, file)).sort((a, b) => a - b),
      };
    });
  }

  private matrix(): Model.PageMatrix | undefined {
    const matrix = this.details?.matrix;
    const cell = (text: string | undefined): number | null =>
      text === undefined ? null : this.texts.indexOf([visible(text)]);
    return (
      matrix && {
        environments: matrix.environments.map((name) => this.named(name)),
        rows: matrix.rows.map(({ path, cells }) => ({ path: visible(path), cells: cells.map(cell) })),
      }
    );
  }

  private outputAt(comparison: Comparison, path: string): number {
    return this.outputIndexes.get(`${this.indexes.get(comparison)} ${path}`) as number;
  }

  private named(text: string): Model.Named {
    const [name, labels] = [visible(text), (this.details?.labels?.get(text) ?? []).map(visible)];
    const isProduction = [name, ...labels].some((word) => PRODUCTION.test(word));
    return { name, family: name.replace(/(?<=.)-.*/, ""), labels, isProduction };
  }
}

function sizes({ before, after }: FileChange): string {
  return `${bytesOf(before).length} -> ${count(bytesOf(after).length, "byte")}`;
}
