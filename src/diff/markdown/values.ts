import { posix } from "node:path";
import { count } from "../../diagnostics/index.js";
import type { Comparison } from "../comparison.js";
import type { ValueChange } from "../data/changes.js";
import { type Sightings, sameValueChanges } from "../data/sightings.js";
import { distinct, takingTurns } from "../group.js";
import { code, folded, table, tableRow } from "./escape.js";
import { clip, few, firstDifference, leading, NAME_WIDTH } from "./fit.js";
import { scope } from "./scope.js";

const TITLES = ["Value", "Change", "Where"];
const OPEN_ROWS = 10;
const OPEN_ROWS_A_KEY = 2;
const ROOM = 12_000;
const VALUE_WIDTH = 60;
const LEADS = { changed: "", reordered: "order ", renamed: "key " };

/** The values that changed, each once however many files and builds hold it. All but the first few are folded. */
export function valuesSection(all: readonly Comparison[], rest: string): string[] {
  const widestFirst = sameValueChanges(all).sort((a, b) => b.length - a.length);
  const ranked = takingTurns(widestFirst, ([{ change }]) => change.path.replace(/\[[^\]]*\]/g, "[]"));
  if (ranked.length === 0) return [];
  const rows = ranked.map(({ item }) => tableRow(cells(item, all)));
  const opened = rows.length <= OPEN_ROWS ? rows.length : ranked.filter(({ turn }) => turn < OPEN_ROWS_A_KEY).length;
  const fitting = leading(rows, ROOM);
  const open = fitting.slice(0, Math.min(opened, OPEN_ROWS));
  const closed = fitting.slice(open.length);
  return [
    "#### Values that changed",
    table(TITLES, open),
    ...(closed.length > 0 ? [folded(count(closed.length, "more value"), table(TITLES, closed))] : []),
    ...(fitting.length < rows.length
      ? [`Left out: ${count(rows.length - fitting.length, "more value")}. ${rest}`]
      : []),
  ];
}

function cells(row: Sightings, all: readonly Comparison[]): string[] {
  const { change } = row[0];
  const comparisons = distinct(row.map(({ comparison }) => comparison));
  const where = filesText(distinct(row.map(({ file }) => file)));
  return [
    code(clip(change.path, NAME_WIDTH, change.path.length)),
    changeText(change),
    all.length > 1 ? `${where} in ${scope(comparisons, all, code)}` : where,
  ];
}

function changeText({ kind, before = "", after = "" }: ValueChange): string {
  const from = firstDifference(before, after) - VALUE_WIDTH / 2;
  const value = (text: string): string => code(clip(text, VALUE_WIDTH, from));
  if (kind === "added" || kind === "removed") return `${kind} ${value(before + after)}`;
  return `${LEADS[kind]}${value(before)} → ${value(after)}`;
}

function filesText(paths: readonly string[]): string {
  const names = distinct(paths.map((path) => posix.basename(path)));
  return paths.length > 2 && names.length === 1 ? `${paths.length} × ${few(names, 1, code)}` : few(paths, 1, code);
}
