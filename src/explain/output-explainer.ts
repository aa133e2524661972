import { type EnvironmentCompiler, namesAt } from "../compile/index.js";
import type { Job } from "../compile/job.js";
import type { Output } from "../compile/output-renderer.js";
import type { OutputTrace, Provenance, TracedPiece } from "../compile/trace.js";
import { type Node, parseYaml } from "../data/index.js";
import { fail, fileAndLine, type Place, Problems, Source } from "../diagnostics/index.js";
import { distinct } from "../diff/group.js";
import { type Guard, guardsOf, notesOf, placeAt } from "../template/index.js";
import { type Cell, type Path, pathText } from "../values/index.js";
import { sourceOf } from "../values/trace.js";
import { below, Explainer, type Explanation, withAllBelow } from "./explainer.js";

/** Why a line of output is what it is. */
export interface LineExplanation {
  readonly output: Place;
  /** Where the line began: in a template, a copied file, or a values file. */
  readonly source: Place;
  /** The includes and calls that led there, innermost first. */
  readonly via: readonly Place[];
  /** The entry, or the header's output, that the template was rendered for. */
  readonly madeFor?: Place | undefined;
  /** What let the line through, innermost first. */
  readonly conditions: readonly Condition[];
  readonly reads: readonly Explanation[];
}

export interface Condition {
  /** `when` is the header's. */
  readonly kind: "when" | "if" | "for";
  readonly place: Place;
  /** False if the line is in what follows: an `elif` or `else`. */
  readonly held: boolean;
  /** Of a loop, from 1. */
  readonly turn?: number | undefined;
  readonly reads: readonly Explanation[];
}

/** Explains the lines of one output, from a compile that was traced. */
export class OutputExplainer {
  private readonly source: Source;
  private readonly lines: readonly string[];
  private readonly starts: number[] = [0];
  private readonly trace: OutputTrace | undefined;
  private readonly trees = new Map<string, Node | undefined>();

  constructor(
    readonly envCompiler: EnvironmentCompiler,
    { path, file, jobs }: Output,
  ) {
    this.source = new Source(path, Buffer.from(file.bytes).toString());
    this.lines = this.source.text.split(/(?<=\n|\r(?!\n))/).filter((text) => text !== "");
    for (const line of this.lines) this.starts.push((this.starts.at(-1) as number) + line.length);
    this.trace = jobs.length > 0 ? envCompiler.renderer.traceOutput(jobs) : undefined;
  }

  line(line: number): LineExplanation {
    const { source, lines, trace } = this;
    const [start, end] = [this.starts[line - 1], this.starts[line]];
    if (start === undefined || end === undefined) {
      fail(`\`${source.name}\` has no line ${line}: it has ${lines.length}`);
    }
    const output = source.place(start);
    const explainer = new Explainer();
    if (!trace) {
      const layer = this.envCompiler.layers.cell(source.name.split("/")[0] as string);
      const cell = below(layer, this.pathAt(source.text, end)) ?? layer;
      return { output, source: cell.place, via: [], conditions: [], reads: [explainCell(explainer, cell)] };
    }
    // An include's indentation belongs to the line that includes, but says nothing about what follows it.
    const indent = /^[ \t]*(?=\S)/.exec(lines[line - 1] as string)?.[0].length ?? 0;
    const { piece, place } = trace.at(start + indent) as Provenance;
    const pieces = trace.between(start, end);
    const last = trace.at(Math.max(start, end - 2)) as Provenance;
    const part = this.partOn(last, end);
    return {
      output,
      source: place,
      via: notesOf(piece.trail).flatMap((note) => note.place ?? []),
      madeFor: piece.job.namedAt,
      reads: pieces.flatMap((one) => this.readsOf(one, explainer, one === last.piece ? part : undefined)),
      conditions: this.conditions(piece, pieces, explainer),
    };
  }

  private readsOf(piece: TracedPiece, explainer: Explainer, keys?: Path): Explanation[] {
    if (!piece.cell || piece.printed === undefined) return explainer.reads(piece.reads ?? [], () => keys);
    // In a data template the value's own line is the source, so it is worth a place here only if others lost to it.
    const own = explainCell(explainer, piece.cell);
    return own.candidates.length > 0 ? [own] : [...own.reads];
  }

  /** Where a writer such as `yamlify` spread a value over lines: the part of it on the line that ends at `end`. */
  private partOn({ piece, start }: Provenance, end: number): Path | undefined {
    if (piece.literal || !/\n./s.test(piece.text) || !sourceOf(piece)) return undefined;
    const indent = " ".repeat((this.source.place(start).column ?? 1) - 1);
    return this.pathAt(indent + piece.text, indent.length + end - start);
  }

  /** The path of the last value that starts before an offset in a text, if that is YAML or JSON. */
  private pathAt(text: string, end: number): Path {
    const parse = (): Node | undefined => parseYaml(text, new Source(this.source.name, text))[0];
    if (!this.trees.has(text)) this.trees.set(text, new Problems().attempt(parse));
    const root = this.trees.get(text);
    return root ? pathBefore(root, end) : [];
  }

  private conditions(first: TracedPiece, pieces: readonly TracedPiece[], explainer: Explainer): Condition[] {
    // The line break of the line before may be in a branch that has nothing else on this line.
    const shown = [first, ...pieces.filter(({ text }) => text.trim() !== "")];
    const guards = distinct(shown.flatMap(({ within }) => guardsOf(within)));
    const once = new Map(guards.toReversed().map((guard) => [keyOf(guard), guard]));
    const condition = ({ choice, turn }: Guard): Condition => ({
      kind: choice.kind === "for" ? "for" : "if",
      place: placeAt(choice),
      held: Boolean(choice.taken),
      turn: turn === undefined ? undefined : turn + 1,
      // What a loop's turn was for is among the line's own reads.
      reads: turn === undefined ? explainer.reads(choice.reads) : [],
    });
    return [...guards.filter((one) => once.get(keyOf(one)) === one).map(condition), ...this.when(first.job, explainer)];
  }

  private when({ template, context }: Job, explainer: Explainer): Condition[] {
    const when = template?.header?.when;
    if (!when) return [];
    const { traces, workspace } = this.envCompiler.resolver;
    const reads = traces.of(workspace.templates.of(when), namesAt(context))?.reads ?? [];
    return [{ kind: "when", place: when.place(0), held: true, reads: explainer.reads(reads) }];
  }
}

/** Every value that the explanation of a line mentions. */
export function valuesIn({ reads, conditions }: LineExplanation): Explanation[] {
  return [...reads, ...conditions.flatMap((condition) => condition.reads)].flatMap(withAllBelow);
}

function explainCell(explainer: Explainer, cell: Cell): Explanation {
  return explainer.cell(cell, pathText(cell.path));
}

/** A loop that turns within one line is shown once. */
function keyOf({ choice }: Guard): string {
  return `${fileAndLine(placeAt(choice))} ${choice.at} ${Boolean(choice.taken)}`;
}

function pathBefore(node: Node, end: number): Path {
  if (node.kind === "scalar") return [];
  const children: [string | number, number, Node][] =
    node.kind === "map"
      ? node.pairs.map(({ key, value }) => [key.text, key.at, value])
      : node.items.map((item, index) => [index, item.at, item]);
  const last = children.findLast(([, at]) => at < end);
  return last ? [last[0], ...pathBefore(last[2], end)] : [];
}
