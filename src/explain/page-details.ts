import { basename } from "node:path";
import { cellAt, type EnvironmentCompiler, ProjectCompiler } from "../compile/index.js";
import { type Place, Problems } from "../diagnostics/index.js";
import type { Edit } from "../diff/align.js";
import { reachOf } from "../diff/causes.js";
import type { Comparison } from "../diff/comparison.js";
import { show } from "../diff/data/show.js";
import { groupBy } from "../diff/group.js";
import type { PageDetails } from "../diff/html/page-data.js";
import { visible } from "../diff/visible.js";
import { allConfs, labelsOf, type Project } from "../project/index.js";
import { type Path, pathText, readPath } from "../values/path.js";
import { History, type ReviewOptions } from "./causes/history.js";
import type { Variant } from "./causes/variant.js";
import { Explainer, type Explanation, withAllBelow } from "./explainer.js";
import { matrix } from "./matrix.js";
import { Notes } from "./notes.js";
import { OutputExplainer, valuesIn } from "./output-explainer.js";

const HIDDEN = "(not shown)";

/** What the review page of some comparisons shows beside their diffs: why each changed line is so, and the matrix. */
export async function pageDetails(
  project: Project,
  all: readonly Comparison[],
  options: ReviewOptions = {},
): Promise<PageDetails> {
  const history = new History(project, options);
  const versions = { sources: await history.version(() => true), git: await history.version(() => false) };
  // A traced compile is large, so only those of the last comparison are kept.
  let known: { comparison?: Comparison; before?: Explainers; after?: Explainers } = {};
  const causes = reachOf(all).flatMap(({ edit }) => edit ?? []);
  const edits = {
    before: groupBy(causes, ({ file, renamedFrom }) => renamedFrom ?? file),
    after: groupBy(causes, ({ file }) => file),
  };
  const isPrivate = (place: Place): boolean => isOverlay(place, options);
  return {
    explain(comparison, path, side, line) {
      const { origin } = comparison[side];
      if (origin !== "sources" && origin !== "git") return undefined;
      if (known.comparison !== comparison) known = { comparison };
      known[side] ??= explainersOf(versions[origin], comparison, side);
      const isEdited = ({ file, line = 0 }: Place): boolean =>
        edits[side]
          .get(file)
          ?.some((edit) => line >= edit.starts[side] && line < edit.starts[side] + edit[side].length) ?? false;
      return new Problems().attempt(() => {
        const explainer = known[side]?.get(path);
        if (!explainer) return undefined;
        const explanation = explainer.line(line);
        const hidesValues = mayBeSecret(valuesIn(explanation), explainer.envCompiler, options);
        return new Notes({ quote: visible, hidesValues, isPrivate, isEdited }).ofLine(explanation);
      });
    },
    labels: new Problems().attempt(
      () => new Map(allConfs(project).map((conf) => [conf.name, labelsOf(project, conf)])),
    ),
    matrix: await new Problems().attemptAsync(() => matrixFor(project, options)),
  };
}

type Explainers = ReadonlyMap<string, OutputExplainer>;

/** For the changed outputs of one side that these sources give to the byte, and whose lines a diff counts alike. */
function explainersOf(version: Variant, comparison: Comparison, side: keyof Edit): Explainers {
  const changes = comparison.changes.filter(
    (change) => change[side] && change.lines?.[side].every((line) => !/\r(?!\n)/.test(line)),
  );
  const { envCompiler } = version.make(
    { ...comparison, after: comparison[side] },
    new Set(changes.map(({ path }) => path)),
    true,
  );
  return new Map(
    changes.flatMap(({ path, [side]: file }) => {
      const output = envCompiler?.renderer.outputs.get(path);
      if (!envCompiler || !output || !file || Buffer.compare(output.file.bytes, file.bytes) !== 0) return [];
      const explainer = new Problems().attempt(() => new OutputExplainer(envCompiler, output));
      return explainer ? [[path, explainer] as const] : [];
    }),
  );
}

/**
 * What comes from outside the committed sources may be a secret, though an output has only its hash. Where anything
 * does, it may also have got into a template's own variable, by ways such as `update` that no trace follows.
 */
function mayBeSecret(
  values: readonly Explanation[],
  { resolver }: EnvironmentCompiler,
  options: ReviewOptions,
): boolean {
  const hasInputs = resolver.variables.size > 0 || Object.values(options.overlays ?? {}).some((list) => list?.length);
  return values.some(
    ({ other, place, isLocal }) =>
      other === "variable" || other === "file" || (isLocal && hasInputs) || (place && isOverlay(place, options)),
  );
}

function isOverlay({ file }: Place, { overlays }: ReviewOptions): boolean {
  return file.startsWith("--set") || (overlays?.values ?? []).some((name) => basename(name) === basename(file));
}

async function matrixFor(project: Project, options: ReviewOptions): Promise<PageDetails["matrix"]> {
  const confs = allConfs(project);
  const { environments, rows } = await matrix(project, confs, { overlays: options.overlays });
  const compiler = await ProjectCompiler.open(project, { overlays: options.overlays });
  const paths = rows.map(({ path }) => new Problems().attempt(() => readPath(path).path));
  const columns = confs.map((conf, index) => {
    const envCompiler = compiler.start(conf, true);
    const isSafe = (path: Path | undefined): boolean | undefined =>
      path &&
      new Problems().attempt(
        () =>
          !mayBeSecret(
            withAllBelow(new Explainer().cell(cellAt(envCompiler, path), pathText(path))),
            envCompiler,
            options,
          ),
      );
    return rows.map(({ cells: { [index]: cell } }, at) =>
      cell === undefined ? undefined : isSafe(paths[at]) ? show(cell) : HIDDEN,
    );
  });
  return { environments, rows: rows.map(({ path }, at) => ({ path, cells: columns.map((column) => column[at]) })) };
}
