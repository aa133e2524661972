import { count } from "../../diagnostics/index.js";
import type { Comparison } from "../comparison.js";
import { doubtsOf, eventOf, headline, sideName, tally } from "../formats/words.js";
import { distinct, groupsOf } from "../group.js";
import { countLines } from "../lines.js";
import { code, folded, table, tableRow } from "./escape.js";
import { clip, leading, NAME_WIDTH } from "./fit.js";
import { scope } from "./scope.js";

const MOST_ROWS = 5;
const ROOM_FOR_BUILDS = 6000;
const WARNING_WIDTH = 300;

export function title(all: readonly Comparison[]): string {
  const [only] = all;
  return `### ${only && all.length === 1 ? `${side(only, "before")} → ${side(only, "after")}` : headline(all)}`;
}

export function doubts(all: readonly Comparison[]): string[] {
  return doubtsOf(all)
    .slice(0, MOST_ROWS)
    .map((message) => `> **Warning:** ${code(clip(message.replaceAll("`", "'"), WARNING_WIDTH))}`);
}

/** A row a build if they are few. Otherwise those whose changes have the same size share a row. */
export function summary(all: readonly Comparison[]): string {
  if (all.length <= MOST_ROWS) return buildsTable(all.map(buildRow));
  const groups = groupsOf(all, (one) => sizeCells([one]).join()).sort((a, b) => weight(b) - weight(a));
  const kept = groups.length > MOST_ROWS ? MOST_ROWS - 1 : MOST_ROWS;
  const rows = groups.slice(0, kept).map((group) => tableRow([scope(group, all, code), ...sizeCells([group[0]])]));
  const rest = groups.slice(kept).flat();
  if (rest.length > 0) rows.push(tableRow([`${rest.length} others, together`, ...sizeCells(rest)]));
  return table(["Environments", "Files in each", "Lines in each"], rows);
}

/** The row of each build, where the summary had no room for them. */
export function everyBuild(all: readonly Comparison[], rest: string): string[] {
  if (all.length <= MOST_ROWS) return [];
  const rows = leading(all.map(buildRow), ROOM_FOR_BUILDS);
  const note =
    rows.length < all.length ? `\n\nLeft out: ${count(all.length - rows.length, "more build")}. ${rest}` : "";
  return [folded("The builds that were compared", buildsTable(rows) + note)];
}

/** Common changes come first, and no change comes last. */
function weight(group: readonly Comparison[]): number {
  return group.filter(({ changes }) => changes.length > 0).length;
}

function buildsTable(rows: readonly string[]): string {
  return table(["Before", "After", "Files", "Lines"], rows);
}

function buildRow(one: Comparison): string {
  return tableRow([side(one, "before"), side(one, "after"), ...sizeCells([one])]);
}

function side(comparison: Comparison, which: "before" | "after"): string {
  return sideName(comparison[which], (name) => code(clip(name, NAME_WIDTH)));
}

function sizeCells(comparisons: readonly Comparison[]): [files: string, lines: string] {
  const changes = comparisons.flatMap((one) => one.changes);
  const { added, removed } = countLines(changes.flatMap(({ lines }) => lines?.edits ?? []));
  const events = distinct(comparisons.flatMap((one) => eventOf(one) ?? []))
    .map((event) => `**${event}**, `)
    .join("");
  return changes.length === 0 ? [`${events}no changes`, ""] : [events + tally(changes), `+${added} −${removed}`];
}
