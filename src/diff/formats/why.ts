import { compareText } from "../../data/index.js";
import { count, NO_PAINT, type Paint } from "../../diagnostics/index.js";
import { addressOf, describeEdit, type Reach, reachOf } from "../causes.js";
import { type Comparison, environmentOf } from "../comparison.js";
import { groupBy } from "../group.js";
import { byFamily } from "../markdown/scope.js";
import { visible } from "../visible.js";
import { headline } from "./words.js";

/** A line for each cause and, unless `stat`, below it the outputs that it changed. */
export function formatWhy(all: readonly Comparison[], stat: boolean, paint: Paint = NO_PAINT): string {
  const lines = reachOf(all).flatMap((reach) => [
    causeLine(reach, all, paint),
    ...(stat ? [] : outputLines(reach, all)),
  ]);
  return `${(lines.length > 0 ? lines : [headline(all)]).join("\n")}\n`;
}

function causeLine({ edit, notTraced, comparisons, outputs }: Reach, all: readonly Comparison[], paint: Paint): string {
  const cause = edit
    ? `${paint("cyan", visible(addressOf(edit)))} ${describeEdit(edit, visible)}`
    : `${paint("yellow", "not traced")} (${notTraced})`;
  return `${cause}: ${paint("bold", `${count(outputs.length, "file")} in ${byFamily(comparisons, all, visible)}`)}`;
}

/** Each path once, with its environments. */
function outputLines({ comparisons, outputs }: Reach, all: readonly Comparison[]): string[] {
  const byPath = [...groupBy(outputs, ({ path }) => visible(path))].sort(([a], [b]) => compareText(a, b));
  const width = byPath.reduce((widest, [path]) => Math.max(widest, path.length), 0);
  return byPath.map(([path, copies]) => {
    const some = copies.map(({ comparison }) => comparison);
    const where =
      some.length <= MOST_NAMES ? some.map(environmentOf).map(visible).join(", ") : byFamily(some, all, visible);
    return comparisons.length > 1 ? `  ${path.padEnd(width)}  ${where}` : `  ${path}`;
  });
}

const MOST_NAMES = 4;
