import { lastAtOrBefore, type Place } from "../diagnostics/index.js";
import { leavesOf, type Piece, type Setting } from "../template/index.js";
import { PrintWatch } from "../validate/read-back/index.js";
import type { Cell, Resolver } from "../values/index.js";
import { sourceOf } from "../values/trace.js";
import type { Job } from "./job.js";

/** A piece of an output, with the job that made it. One that a macro made is at the macro's own line. */
export interface TracedPiece extends Piece {
  readonly job: Job;
  /** The value that it spells, where the output was written from data and not rendered. */
  readonly cell?: Cell | undefined;
}

/** Where one character of an output came from. */
export interface Provenance {
  readonly piece: TracedPiece;
  /** The offset in the output at which the piece starts. */
  readonly start: number;
  /** In the template, partial, macro or copied file. */
  readonly place: Place;
  /** The value that was printed there, if it is one: see `sourceOf`. */
  readonly cell: Cell | undefined;
}

/** An output's text in pieces that say where they came from. */
export class OutputTrace {
  readonly pieces: TracedPiece[] = [];
  /** The offset of each piece. */
  readonly starts: number[] = [];
  readonly text: string = "";
  private lineStarts: number[] | undefined;

  /** From the pieces of each of its jobs. Joined outputs never share a line. */
  constructor(jobs: readonly (readonly TracedPiece[])[]) {
    for (const pieces of jobs) {
      const last = this.pieces.findLast(({ text }) => text !== "");
      const lineEnd =
        last && !last.text.endsWith("\n") ? [{ ...last, text: "\n", literal: false, printed: undefined }] : [];
      for (const piece of [...lineEnd, ...pieces]) {
        this.pieces.push(piece);
        this.starts.push(this.text.length);
        this.text += piece.text;
      }
    }
  }

  /** An offset past the end counts as the last character. */
  at(offset: number): Provenance | undefined {
    if (this.text === "") return undefined;
    const inside = Math.max(Math.min(offset, this.text.length - 1), 0);
    const index = lastAtOrBefore(this.starts, inside);
    const [piece, start] = [this.pieces[index] as TracedPiece, this.starts[index] as number];
    const place = piece.from.place(piece.at + (piece.literal ? inside - start : 0));
    return { piece, start, place, cell: sourceOf(piece) ?? piece.cell };
  }

  /** The offset of a place in the output. */
  offsetOf({ line = 1, column = 1 }: Pick<Place, "line" | "column">): number {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    return (this.lineStarts[line - 1] ?? this.text.length) + column - 1;
  }

  /** The pieces that have a part in a stretch of the output. An empty one counts where it stands. */
  between(start: number, end: number): TracedPiece[] {
    let first = lastAtOrBefore(this.starts, start);
    while (first > 0 && this.starts[first - 1] === start) first--;
    return this.pieces.slice(first, lastAtOrBefore(this.starts, end - 1) + 1);
  }

  /** The pieces of a line, counted from 1. */
  line(line: number): TracedPiece[] {
    return this.between(this.offsetOf({ line }), this.offsetOf({ line: line + 1 }));
  }
}

/**
 * The pieces of a job that is rendered or copied. A compile that was not traced renders it once more, and so learns
 * all but what the expressions of values files read.
 */
export function traceJob(job: Job, resolver: Resolver, setting: Setting): TracedPiece[] {
  const { templates, project } = resolver.workspace;
  if (!job.template) {
    const source = project.sources.text(job.source);
    return [{ text: source.text, from: source, at: 0, literal: true, job }];
  }
  const again = { tracing: true, onTrace: undefined, warn: () => undefined };
  const pieces =
    (resolver.traces.of(job.template, setting.scope)?.parts as Piece[] | undefined) ??
    templates.engine.trace(job.template, { ...setting, ...again, printing: PrintWatch.of(job.path, project.rules) });
  return leavesOf(pieces).map((piece) => ({ job, ...piece }));
}
