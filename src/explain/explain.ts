import { type CompileOptions, cellAt, namesAt, ProjectCompiler, pieceAt, type TracedPiece } from "../compile/index.js";
import { type Node, parseYaml } from "../data/index.js";
import { didYouMean, fail, type Place, Source } from "../diagnostics/index.js";
import type { Conf, Project } from "../project/index.js";
import { descend, type Path, parsePath, pathText } from "../values/index.js";
import { Explainer, type Explanation } from "./explainer.js";

/** Why a line of output is what it is. */
export interface LineExplanation {
  readonly output: Place;
  /** Where the line began: in a template, a copied file, or a values file. */
  readonly source: Place;
  /** The entry, or the header's output, that the template was rendered for. */
  readonly madeFor?: Place | undefined;
  readonly reads: readonly Explanation[];
}

type Options = Pick<CompileOptions, "overlays">;

/** Explains the value at a path: `project.db.host`, or `sites.entries.acme.port` for an entry's. */
export async function explain(project: Project, conf: Conf, path: string, options?: Options): Promise<Explanation> {
  const envCompiler = (await ProjectCompiler.open(project, options)).start(conf, true);
  const steps = parsePath(path);
  return new Explainer().cell(cellAt(envCompiler, steps), pathText(steps), true);
}

/** Explains one line of an output, which is named by its path in the build. */
export async function explainLine(
  project: Project,
  conf: Conf,
  file: string,
  line: number,
  options?: Options,
): Promise<LineExplanation> {
  const envCompiler = (await ProjectCompiler.open(project, options)).start(conf, true);
  const { renderer, layers, resolver } = envCompiler;
  for (const folder of envCompiler.folders) envCompiler.compileFolder(folder);
  const output = renderer.outputs.get(file);
  if (!output) {
    resolver.problems.throwErrors();
    fail(`this build has no file \`${file}\``, { hint: didYouMean(file, renderer.outputs.keys()) });
  }
  const source = new Source(file, Buffer.from(output.file.bytes).toString());
  const lines = source.text.split(/(?<=\n|\r(?!\n))/).filter((text) => text !== "");
  if (line < 1 || line > lines.length) fail(`\`${file}\` has no line ${line}: it has ${lines.length}`);
  const start = lines.slice(0, line - 1).join("").length;
  const end = start + (lines[line - 1] as string).length;
  const explainer = new Explainer();

  if (output.jobs.length === 0) {
    const [root] = parseYaml(source.text, source);
    const cell = descend(layers.cell(file.split("/")[0] as string), root ? pathBefore(root, end) : []);
    return {
      output: source.place(start),
      source: cell.place,
      reads: [explainer.cell(cell, pathText(cell.path), false)],
    };
  }
  const pieces = renderer.trace(output.jobs);
  // An include's indentation belongs to the line that includes, but says nothing about what follows it.
  const indent = /^[ \t]*(?=\S)/.exec(lines[line - 1] as string)?.[0].length ?? 0;
  const first = pieceAt(pieces, line, indent + 1) as { index: number; place: Place };
  return {
    output: source.place(start),
    source: first.place,
    madeFor: pieces[first.index]?.job.namedAt,
    reads: piecesBetween(pieces, start, end).flatMap(({ reads = [], job }) =>
      explainer.reads(reads, namesAt(job.context)),
    ),
  };
}

/** The path of the last value in a tree that starts before an offset. */
function pathBefore(node: Node, end: number): Path {
  if (node.kind === "scalar") return [];
  const children: [string | number, number, Node][] =
    node.kind === "map"
      ? node.pairs.map(({ key, value }) => [key.text, key.at, value])
      : node.items.map((item, index) => [index, item.at, item]);
  const last = children.findLast(([, at]) => at < end);
  return last ? [last[0], ...pathBefore(last[2], end)] : [];
}

/** The pieces that have a part in a stretch of the output. An empty one counts where it stands. */
function piecesBetween(pieces: readonly TracedPiece[], start: number, end: number): TracedPiece[] {
  let offset = 0;
  return pieces.filter(({ text }) => {
    const from = offset;
    offset += text.length;
    return from < end && (offset > start || from >= start);
  });
}
