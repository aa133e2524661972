// From a failure in an output to the line that its author must edit.

import { bare, jsonKey } from "../../data/index.js";
import type { Diagnostic, Note, Place, Source } from "../../diagnostics/index.js";
import { isData } from "../../validate/documents.js";
import type { Failure, Spot } from "../../validate/failure.js";
import type { Cell, Path } from "../../values/index.js";
import { sourceOf, writtenAt } from "../../values/trace.js";
import type { OutputTrace, TracedPiece } from "../trace.js";
import type { CheckedBuild } from "./checked-build.js";

/** A failure at the values line, if the fault came from one value, and else at the template's. */
export function placed(failure: Failure, path: string, build: CheckedBuild): Diagnostic {
  const { severity, message, hint, notes = [] } = failure;
  const { value, template, others } = originsOf(failure, path, build);
  const printed = value && template && !sameLine(value, template) ? [{ message: "printed at", place: template }] : [];
  return {
    severity,
    message,
    hint,
    place: value ?? template ?? { file: path },
    notes: [...printed, ...others, ...notes],
  };
}

interface Origins {
  readonly value: Place | undefined;
  readonly template: Place | undefined;
  readonly others: readonly Note[];
}

function originsOf({ spot, cell }: Failure, path: string, build: CheckedBuild): Origins {
  const { output, envCompiler } = build.traced(path);
  const [job] = output?.jobs ?? [];
  const source = build.source(path);
  const stretch = spot && stretchOf(spot, source);
  const inOutput = stretch
    ? { message: "in the output at", place: source.place(stretch.at) }
    : { message: `in the output \`${path}\`` };
  if (!output || !job) {
    const values = envCompiler.layers.cells.get(path.slice(0, path.indexOf("/")));
    const found = cell ?? (values && (below(values, stretch?.path ?? []) ?? values));
    return { value: found?.place, template: undefined, others: [inOutput] };
  }
  const trace = stretch && envCompiler.renderer.traceOutput(output.jobs);
  const found = stretch && trace?.at(stretch.at);
  const { namedAt, template } = found?.piece.job ?? job;
  return {
    value: (cell ?? (stretch && trace && cellIn(trace, stretch)))?.place,
    template: found?.place ?? { file: job.source },
    others: [...(namedAt ? [{ message: "made for", place: namedAt }] : []), ...(template ? [inOutput] : [])],
  };
}

interface Stretch {
  readonly at: number;
  readonly end: number;
  /** Where it is in its document, if it is in one. */
  readonly path?: Path;
}

function stretchOf(spot: NonNullable<Failure["spot"]>, { name, text }: Source): Stretch {
  if ("path" in spot) return stretchOfSpot(spot);
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const index = Math.min((spot.line ?? 1) - 1, lines.length - 1);
  const [start, line = ""] = [lines.slice(0, index).join("").length, lines[index]];
  const at = start + Math.min(spot.column ? spot.column - 1 : line.search(/\S|$/), line.trimEnd().length);
  // A quote is the template's, and what is wrong is between the two.
  const quoted = isData(name) ? /^(["']).*?\1/.exec(text.slice(at, start + line.length))?.[0] : undefined;
  return { at, end: at + (quoted?.length ?? 1) };
}

function stretchOfSpot({ at, path, wrong }: Spot): Stretch {
  if (!wrong) return { at, end: at + 1, path };
  // Where nothing is written, an expression may have printed nothing just after the space.
  return { at: wrong.at, end: wrong.end && wrong.end > wrong.at ? wrong.end : wrong.at + 2, path };
}

/** The one value that a stretch of the output came from. */
function cellIn(trace: OutputTrace, { at, end, path = [] }: Stretch): Cell | undefined {
  const cellOf = (piece: TracedPiece): Cell | undefined => (piece.cell ? writtenAt(piece.cell) : sourceOf(piece));
  const printed = trace.between(at, end).filter((piece) => piece.cell || piece.printed !== undefined);
  const [cell, ...more] = printed.map(cellOf);
  if (more.some((other) => other !== cell)) return undefined;
  if (cell) return isScalar(cell) ? cell : partOf(cell, path);
  // A loop prints a key and then its value, which stands on the key's line.
  const rest = printed.length > 0 ? trace.between(end, trace.text.indexOf("\n", end) >>> 0) : [];
  return rest.map(cellOf).find((one) => one && jsonKey(one.path.at(-1) ?? "") === trace.text.slice(at, end));
}

/** A filter such as `yamlify` has printed a map or list somewhere along this path. */
function partOf(whole: Cell, path: Path): Cell | undefined {
  for (let start = 0; start < path.length; start++) {
    const part = below(whole, path.slice(start));
    if (part) return writtenAt(part);
  }
  return path.length > 0 ? whole : undefined;
}

function below(top: Cell, path: Path): Cell | undefined {
  return path.reduce<Cell | undefined>((cell, key) => cell?.child(key), top);
}

function isScalar(cell: Cell): boolean {
  const value = bare(cell.force());
  return !(value instanceof Map || Array.isArray(value));
}

function sameLine(a: Place, b: Place): boolean {
  return a.file === b.file && a.line === b.line;
}
