import type { Comparison } from "../comparison.js";
import type { ValueChange } from "../data/changes.js";
import { changedValues } from "../data/files.js";
import { count } from "../formats/words.js";
import { distinct, groupsOf } from "../group.js";
import { code, folded, table, tableRow } from "./escape.js";
import { clip, few, leading } from "./fit.js";
import { scope } from "./scope.js";

const OPEN_ROWS = 10;
const ROOM = 16_000;
const VALUE_WIDTH = 60;

/** A changed value in one file of one build. */
interface Sighting {
  readonly change: ValueChange;
  readonly file: string;
  readonly comparison: Comparison;
}

type Row = readonly [Sighting, ...Sighting[]];

/** The values that changed, each once however many files and builds hold it. All but the first few are folded. */
export function valuesSection(all: readonly Comparison[]): string[] {
  const rows = ranked(sameChanges(all)).map((row) => tableRow(cells(row, all)));
  if (rows.length === 0) return [];
  const titles = ["Value", "Before", "After", "In", ...(all.length > 1 ? ["Environments"] : [])];
  const fitting = leading(rows, ROOM);
  const [open, closed] = [fitting.slice(0, OPEN_ROWS), fitting.slice(OPEN_ROWS)];
  return [
    "#### Values that changed",
    table(titles, open),
    ...(closed.length > 0 ? [folded(count(closed.length, "more value"), table(titles, closed))] : []),
    ...(fitting.length < rows.length ? [`Left out: ${count(rows.length - fitting.length, "more value")}.`] : []),
  ];
}

/** One row is one change in a set of files, each of which has it in the same builds. */
function sameChanges(all: readonly Comparison[]): Row[] {
  const sightings = all.flatMap((comparison, build) =>
    comparison.changes.flatMap((file) =>
      (file.values ?? changedValues(file) ?? []).map((change) => ({ change, file: file.path, comparison, build })),
    ),
  );
  return groupsOf(sightings, ({ change }) => JSON.stringify(change)).flatMap((same) => {
    const byFile = groupsOf(same, ({ file }) => file);
    const byBuilds = groupsOf(byFile, (inFile) => inFile.map(({ build }) => build).join());
    return byBuilds.map(([first, ...others]): Row => [...first, ...others.flat()]);
  });
}

/** The widest changes first. Every key has one row before any has a second, so that one key cannot fill the table. */
function ranked(rows: Row[]): Row[] {
  const widestFirst = rows.toSorted((a, b) => b.length - a.length);
  return groupsOf(widestFirst, ([{ change }]) => change.path.replace(/\[[^\]]*\]/g, "[]"))
    .flatMap((ofKey) => ofKey.map((row, turn) => ({ row, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ row }) => row);
}

function cells(row: Row, all: readonly Comparison[]): string[] {
  const { path, kind, before, after } = row[0].change;
  const from = firstDifference(before ?? "", after ?? "") - VALUE_WIDTH / 2;
  const value = (text?: string): string => (text === undefined ? "*none*" : code(clip(text, VALUE_WIDTH, from)));
  return [
    code(clip(path, 100, path.length)) + (kind === "reordered" ? " (order)" : ""),
    value(before),
    value(after),
    few(distinct(row.map(({ file }) => file)), 1, code),
    ...(all.length > 1 ? [scope(distinct(row.map(({ comparison }) => comparison)), all, code)] : []),
  ];
}

function firstDifference(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at;
}
