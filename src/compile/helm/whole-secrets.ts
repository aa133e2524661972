// A chart that prints a secret without `quote` leaves it to YAML, which may cut it at `#` or read it as a number.

import { bare, parseForeignYaml, placeholdersIn, Spelled, textsIn } from "../../data/index.js";
import { fail, Source } from "../../diagnostics/index.js";
import type { OutputTrace, TracedPiece } from "../trace.js";
import { ChartLines } from "./chart-lines.js";

type ChartScalar = TracedPiece & { readonly from: ChartLines };

/** Holds an output with the real values against the reviewed one. It never shows a value. */
export function refuseCutSecrets(reviewed: OutputTrace, real: OutputTrace): void {
  const [before, after] = [reviewed, real].map(({ pieces }) => pieces.filter(isChartScalar)) as [
    ChartScalar[],
    ChartScalar[],
  ];
  const given = new Map<ChartLines, [sealed: string, open: string][]>();
  for (const [index, piece] of before.entries()) {
    const { printed, from, at } = piece;
    if (typeof printed !== "string" || placeholdersIn(printed).length === 0) continue;
    const other = after[index];
    if (other && !given.has(from)) given.set(from, secretsGiven(from, other.from));
    const isWhole =
      other !== undefined &&
      before.length === after.length &&
      given.get(from)?.every(([sealed, open]) => !printed.includes(sealed) || readsBack(other, open));
    if (isWhole) continue;
    fail("the chart prints a secret in a way that YAML does not read back whole", {
      place: from.place(at),
      hint: "add `| quote` in the chart, or set this field in the body of the template",
    });
  }
}

function isChartScalar(piece: TracedPiece): piece is ChartScalar {
  return piece.from instanceof ChartLines && piece.printed !== undefined;
}

/** Each text with a secret among helm's values, as it was reviewed and as it is. */
function secretsGiven(reviewed: ChartLines, real: ChartLines): [string, string][] {
  const [sealed = [], open = []] = [reviewed, real].map(({ values }) =>
    parseForeignYaml(values, new Source("", values)).flatMap(textsIn),
  );
  if (sealed.length !== open.length) return [];
  return sealed.flatMap((text, index) => (placeholdersIn(text).length > 0 ? [[text, open[index] as string]] : []));
}

/** What the chart has escaped or encoded is its own affair. What it printed as it is must be read as it is. */
function readsBack({ from, at, printed = null }: ChartScalar, secret: string): boolean {
  if (secret === "") return bare(printed) !== null;
  if (!from.lineHolds(at, secret)) return true;
  if (printed instanceof Spelled || bare(printed) === null) return false;
  return typeof printed === "string" ? printed.includes(secret) : String(printed) === secret;
}
