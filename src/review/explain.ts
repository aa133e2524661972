import {
  type Compilation,
  type CompileOptions,
  Compiler,
  namesAt,
  pieceAt,
  type TracedPiece,
} from "../compile/index.js";
import { bare, equals, type Node, parseYaml, type Value } from "../data/index.js";
import { didYouMean, fail, type Place, Source } from "../diagnostics/index.js";
import type { Conf, Project } from "../project/index.js";
import { Lazy, type Read } from "../template/index.js";
import {
  Cell,
  type Draft,
  descend,
  elsewhere,
  type Named,
  type Names,
  overridden,
  type Path,
  parsePath,
  pathText,
  placeOf,
  StandIn,
  stepText,
} from "../values/index.js";

/** Why a value is what it is. */
export interface Explanation {
  readonly path: string;
  readonly value: Value;
  /** None for what no file sets: `env`, a loop's variable. */
  readonly place?: Place;
  /** The other lines that set it, and why each did not decide. */
  readonly candidates: readonly { readonly place: Place; readonly reason: string }[];
  /** What its expressions read, in turn. */
  readonly reads: readonly Explanation[];
  /** For the map or list that was asked about: each value in it. */
  readonly parts: readonly Explanation[];
}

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
  const compilation = (await Compiler.open(project, options)).start(conf, true);
  const steps = parsePath(path);
  return new Explainer().cell(entryCell(compilation, steps) ?? compilation.layers.at(steps), pathText(steps), true);
}

/** Explains one line of an output, which is named by its path in the build. */
export async function explainLine(
  project: Project,
  conf: Conf,
  file: string,
  line: number,
  options?: Options,
): Promise<LineExplanation> {
  const compilation = (await Compiler.open(project, options)).start(conf, true);
  const { maker, layers, resolver } = compilation;
  for (const folder of compilation.folders) compilation.compileFolder(folder);
  const output = maker.outputs.get(file);
  if (!output) {
    resolver.problems.throwErrors();
    fail(`this build has no file \`${file}\``, { hint: didYouMean(file, maker.outputs.keys()) });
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
  const pieces = maker.trace(output.jobs);
  // An include's indentation belongs to the line that includes, but says nothing about what follows it.
  const indent = /^[ \t]*(?=\S)/.exec(lines[line - 1] as string)?.[0].length ?? 0;
  const first = pieceAt(pieces, line, indent + 1) as { index: number; place: Place };
  return {
    output: source.place(start),
    source: first.place,
    madeFor: pieces[first.index]?.job.namedAt,
    reads: piecesBetween(pieces, start, end).flatMap(({ reads = [], job }) =>
      explainer.reads(reads, namesAt(job.site)),
    ),
  };
}

function entryCell(compilation: Compilation, [module, key, name, ...rest]: Path): Cell | undefined {
  const values = compilation.layers.cells.get(String(module));
  if (
    !values ||
    key !== "entries" ||
    name === undefined ||
    values.child(key) ||
    !compilation.folders.includes(String(module))
  )
    return undefined;
  compilation.compileFolder(String(module));
  const { entries } = compilation.planner;
  const entry = entries.find((one) => one.name === name || `${one.name}:${one.type}` === name);
  if (entry) return descend(entry.values, rest);
  compilation.resolver.problems.throwErrors();
  return fail(`\`${module}\` has no entry \`${name}\``, {
    hint: didYouMean(
      String(name),
      entries.map((one) => one.name),
    ),
  });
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

/** Explains each value once, however often it is read. */
class Explainer {
  private readonly shown = new Set<Cell | string>();

  cell(cell: Cell, path: string, withParts: boolean): Explanation {
    const value = cell.force();
    const { origin } = cell.draft;
    const inner = bare(value);
    const hasParts = withParts && !origin.expression && (Array.isArray(inner) || inner instanceof Map);
    const unused = cell.parent ? elsewhere(cell.parent, cell.path.at(-1) as Value) : [];
    this.shown.add(cell);
    return {
      path,
      value,
      place: cell.place,
      candidates: [
        ...overridden(cell).map((lost) => ({ place: placeOf(lost.origin), reason: whyLost(lost, cell.draft) })),
        ...unused.map((other) => ({ place: placeOf(other), reason: `is only for @${other.suffix}` })),
      ],
      reads: origin.expression ? this.reads(origin.expression.reads, origin.expression.names) : [],
      parts: hasParts
        ? cell.all().map((part) => this.cell(part, path + stepText(part.path.at(-1) as Value), true))
        : [],
    };
  }

  reads(reads: readonly Read[], names: Names): Explanation[] {
    return reads.flatMap((read) => {
      const path = pathText(read.path);
      const cell = read.local ? undefined : cellOf(read, names);
      if (this.shown.has(cell ?? path)) return [];
      this.shown.add(cell ?? path);
      return cell ? this.cell(cell, path, false) : { path, value: read.value, candidates: [], reads: [], parts: [] };
    });
  }
}

function cellOf({ path: [name, ...keys], value }: Read, names: Names): Cell | undefined {
  let found = keys.reduce<Named | undefined>(
    (at, key) => (at instanceof Lazy ? at.child(key) : undefined),
    names.find(name),
  );
  while (found instanceof StandIn) found = found.target();
  return found instanceof Cell && equals(found.force(), value) ? found : undefined;
}

function whyLost(lost: Draft, winner: Draft): string {
  const { from, rank, suffix } = winner.origin;
  if (winner.kind === "list" && winner.extended && winner.overrode === lost) return "is the list that it extends";
  if (lost.origin.from !== from) return `lies under ${placeOf(winner.origin).file}`;
  return lost.origin.rank < rank ? `is less specific than @${suffix}` : "is a default, or comes earlier";
}
