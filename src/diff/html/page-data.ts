import { compareText } from "../../data/index.js";
import { count } from "../../diagnostics/index.js";
import type { Edit } from "../align.js";
import { addressOf, describeEdit, reachOf } from "../causes.js";
import { bytesOf, type Comparison, environmentOf, type FileChange } from "../comparison.js";
import { describeChange } from "../data/changes.js";
import { sameValueChanges } from "../data/sightings.js";
import { doubtsOf, eventOf, headline, sideName, tally } from "../formats/words.js";
import { groupBy, groupsOf, takingTurns } from "../group.js";
import { changedLines, countLines } from "../lines.js";
import { type Occurrence, type SharedChange, sharedChanges } from "../shared.js";
import { visible } from "../visible.js";
import { blocksOf } from "./blocks.js";
import type * as Model from "./model.js";
import { Table } from "./table.js";
import { markWords } from "./words.js";

/** What a page shows beside the comparisons, and what only the project can tell. */
export interface PageDetails {
  /** Why a line of one side is what it is. Lines count from 1. */
  explain(comparison: Comparison, path: string, side: keyof Edit, line: number): readonly Model.NoteTree[] | undefined;
  readonly matrix?: {
    readonly environments: readonly string[];
    readonly rows: readonly { readonly path: string; readonly cells: readonly (string | undefined)[] }[];
  };
}

/** Every change is explained in one output before any is in a second. Past this, the page names the command. */
const MOST_EXPLAINED_LINES = 20_000;

export function pageData(all: readonly Comparison[], details?: PageDetails): Model.PageData {
  return new PageBuilder(all, details).build();
}

class PageBuilder {
  private readonly texts = new Table<Model.Marked>();
  private readonly blocks = new Table<Model.Block>();
  private readonly notes = new Table<Model.StoredNote>();
  private readonly causes;
  private readonly indexes: ReadonlyMap<Comparison, number>;
  private readonly causesAt;

  constructor(
    private readonly all: readonly Comparison[],
    private readonly details: PageDetails | undefined,
  ) {
    this.indexes = new Map(all.map((comparison, index) => [comparison, index]));
    this.causes = reachOf(all);
    const reached = this.causes.flatMap(({ outputs }, cause) => outputs.map((output) => ({ ...output, cause })));
    this.causesAt = groupBy(reached, ({ comparison, path }) => `${this.indexes.get(comparison)} ${path}`);
  }

  build(): Model.PageData {
    const { all } = this;
    const { added, removed } = countLines(
      all.flatMap(({ changes }) => changes.flatMap(({ lines }) => lines?.edits ?? [])),
    );
    const files = tally(all.flatMap(({ changes }) => changes));
    const ref = all.find(({ before }) => before.ref)?.before.ref;
    const [only] = all;
    return {
      title: only && all.length === 1 ? `${sideName(only.before)} → ${sideName(only.after)}` : headline(all),
      subtitle: [files && `${files} · +${added} −${removed}`, ref && `against ${visible(ref)}`]
        .filter(Boolean)
        .join(" · "),
      warnings: doubtsOf(all).map(visible),
      environments: all.map((one) => ({
        ...named(environmentOf(one)),
        sides: `${sideName(one.before)} → ${sideName(one.after)}`,
        event: eventOf(one),
        files: one.changes.length,
      })),
      causes: this.causes.map(({ edit, notTraced = "" }) =>
        edit ? { address: visible(addressOf(edit)), summary: describeEdit(edit, visible) } : { summary: notTraced },
      ),
      changes: this.changes(),
      values: this.values(),
      matrix: this.matrix(),
      texts: this.texts.items,
      blocks: this.blocks.items,
      notes: this.notes.items,
    };
  }

  /** Equal changes are one, also in files of different names. Those that reach production come first. */
  private changes(): Model.PageChange[] {
    const keyOf = ({ text, file, comparisons }: SharedChange): string =>
      `${file.status} ${comparisons.map((one) => this.indexes.get(one))} ${text}`;
    const isProduction = ({ comparison }: Occurrence): number => Number(named(environmentOf(comparison)).isProduction);
    const inOrder = (a: Occurrence, b: Occurrence): number =>
      isProduction(b) - isProduction(a) || compareText(a.file.path, b.file.path);
    const groups = groupsOf(sharedChanges(this.all), keyOf)
      .map((group) => ({ change: group[0], copies: group.flatMap(({ occurrences }) => occurrences).sort(inOrder) }))
      .sort((a, b) => inOrder(a.copies[0] as Occurrence, b.copies[0] as Occurrence));
    const explained = this.explained(groups.map(({ copies }) => copies));
    return groups.map(({ change, copies }) => ({
      remarks: change.remarks,
      ...countLines(change.edits),
      summary: change.file.lines ? change.values.flatMap(describeChange).map(visible) : [sizes(change.file)],
      copies: copies.map((copy) => ({
        ...this.location(copy.comparison, copy.file.path),
        blocks: this.blocksOf(copy),
        why: explained.get(copy) ?? {},
      })),
    }));
  }

  private blocksOf({ file, edits }: Occurrence): number[] {
    const blocks = file.lines && edits.length > 0 ? blocksOf(file.lines, new Set(edits), this.texts) : [];
    return blocks.map((block) => this.blocks.indexOf(block));
  }

  private explained(groups: readonly (readonly Occurrence[])[]): Map<Occurrence, Model.Copy["why"]> {
    const copies = groups.flatMap((group) => group.map((copy) => ({ group, copy })));
    const found = new Map<Occurrence, Model.Copy["why"]>();
    let room = MOST_EXPLAINED_LINES;
    for (const { item } of takingTurns(copies, ({ group }) => group)) {
      const { comparison, file, edits } = item.copy;
      const side = (name: keyof Edit, sign: string) =>
        changedLines(edits, name).flatMap((index) => {
          const notes = room-- > 0 ? this.details?.explain(comparison, file.path, name, index + 1) : undefined;
          return notes ? [[sign + (index + 1), notes.map((note) => this.stored(note))] as const] : [];
        });
      found.set(item.copy, Object.fromEntries([...side("after", "+"), ...side("before", "-")]));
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
        places: sightings.map(({ comparison, file }) => this.location(comparison, file)),
      };
    });
  }

  private matrix(): Model.PageMatrix | undefined {
    const matrix = this.details?.matrix;
    const cell = (text: string | undefined): number | null =>
      text === undefined ? null : this.texts.indexOf([visible(text)]);
    return (
      matrix && {
        environments: matrix.environments.map(named),
        rows: matrix.rows.map(({ path, cells }) => ({ path: visible(path), cells: cells.map(cell) })),
      }
    );
  }

  private location(comparison: Comparison, path: string): Model.Location {
    const environment = this.indexes.get(comparison) as number;
    const causes = this.causesAt.get(`${environment} ${path}`)?.map(({ cause }) => cause) ?? [];
    return { environment, path: visible(path), causes };
  }
}

function named(text: string): Model.PageMatrix["environments"][number] {
  const name = visible(text);
  const isProduction = /(?<![a-z]|(?:pre|non)[-_])(?:prod(?:uction)?|prd|live)(?![a-z])/i.test(name);
  return { name, family: name.replace(/(?<=.)-.*/, ""), isProduction };
}

function sizes({ before, after }: FileChange): string {
  return `${bytesOf(before).length} -> ${count(bytesOf(after).length, "byte")}`;
}
