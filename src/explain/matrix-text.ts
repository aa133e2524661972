import { type Value, writeJson } from "../data/index.js";
import { show } from "../diff/data/show.js";
import { groupsOf } from "../diff/group.js";
import { code, table, tableRow } from "../diff/markdown/escape.js";
import { visible } from "../diff/visible.js";
import type { Matrix, MatrixRow } from "./matrix.js";

/** With more environments than this, a column for each is too wide to read. */
const MOST_COLUMNS = 6;
const UNSET = "(unset)";

export function formatMatrix(matrix: Matrix, format: "text" | "markdown" | "json" = "text"): string {
  if (format === "json") return `${writeJson(asMap(matrix), { indent: "  " })}\n`;
  if (matrix.rows.length === 0) return "";
  const layout = matrix.environments.length > MOST_COLUMNS ? rowForEachValue : columnForEachEnvironment;
  if (format === "text") return aligned(layout(matrix, visible));
  const [titles = [], ...rows] = layout(matrix, code);
  return `${table(titles, rows.map(tableRow))}\n`;
}

type Quote = (text: string) => string;

function columnForEachEnvironment({ environments, rows }: Matrix, quote: Quote): string[][] {
  return [
    ["path", ...environments.map(quote)],
    ...rows.map(({ path, cells }) => [quote(path), ...cells.map((cell) => cellText(cell, quote))]),
  ];
}

function rowForEachValue({ environments, rows }: Matrix, quote: Quote): string[][] {
  const expand = ({ path, cells }: MatrixRow): string[][] =>
    groupsOf(environments.entries(), ([index]) => cellText(cells[index], quote)).map((group) => [
      quote(path),
      cellText(cells[group[0][0]], quote),
      group.map(([, name]) => quote(name)).join(", "),
    ]);
  return [["path", "value", "environments"], ...rows.flatMap(expand)];
}

function cellText(cell: Value | undefined, quote: Quote): string {
  return cell === undefined ? UNSET : quote(show(cell));
}

/** One long value must not widen its column for every row. */
const WIDEST_COLUMN = 48;

function aligned(rows: readonly string[][]): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [index, { length }] of row.entries()) {
      widths[index] = Math.max(widths[index] ?? 0, Math.min(length, WIDEST_COLUMN));
    }
  }
  const line = (row: string[]): string => row.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join("  ");
  return rows.map((row) => `${line(row).trimEnd()}\n`).join("");
}

/** By path, then by environment. An environment that lacks the value is left out. */
function asMap({ environments, rows }: Matrix): Value {
  const byEnvironment = ({ cells }: MatrixRow): Value =>
    new Map(cells.flatMap((cell, index) => (cell === undefined ? [] : [[environments[index] as string, cell]])));
  return new Map(rows.map((row) => [row.path, byEnvironment(row)]));
}
