import { count } from "../../diagnostics/index.js";
import { addressOf, describeEdit, type Reach, reachOf } from "../causes.js";
import type { Comparison } from "../comparison.js";
import { distinct } from "../group.js";
import { code, folded } from "./escape.js";
import { clip, few, leading, NAME_WIDTH } from "./fit.js";
import { byFamily } from "./scope.js";

const OPEN_ITEMS = 15;
const ROOM = 12_000;

/** A list of the edits with what each changed. What was not traced is never folded or left out. */
export function causesSection(all: readonly Comparison[], rest: string): string[] {
  const causes = reachOf(all);
  if (causes.length === 0) return [];
  const item = (reach: Reach): string => itemOf(reach, all);
  const edits = causes.filter(({ edit }) => edit).map(item);
  const fitting = leading(edits, ROOM);
  const closed = fitting.slice(OPEN_ITEMS);
  return [
    "#### Causes",
    [...fitting.slice(0, OPEN_ITEMS), ...causes.filter(({ edit }) => !edit).map(item)].join("\n"),
    ...(closed.length > 0 ? [folded(count(closed.length, "more cause"), closed.join("\n"))] : []),
    ...(fitting.length < edits.length
      ? [`Left out: ${count(edits.length - fitting.length, "more cause")}. ${rest}`]
      : []),
  ];
}

function itemOf({ edit, notTraced, comparisons, outputs }: Reach, all: readonly Comparison[]): string {
  const address = edit && addressOf(edit);
  const cause = address
    ? `${code(clip(address, NAME_WIDTH, address.length))} ${describeEdit(edit, code)}`
    : `**Not traced** (${notTraced})`;
  const paths = few(distinct(outputs.map(({ path }) => path)), 2, code);
  return `- ${cause}: **${count(outputs.length, "file")}** in ${byFamily(comparisons, all, code)} · ${paths}`;
}
