import { resolve } from "node:path";
import { type Build, type CompileOptions, type EnvironmentCompiler, ProjectCompiler } from "../../compile/index.js";
import { AgcError, type Diagnostic, fail, Problems } from "../../diagnostics/index.js";
import { withProjectAt } from "../../git/project-at.js";
import { type Conf, findConf, type Project, readConf } from "../../project/index.js";
import { SealedSecrets } from "../../secrets/index.js";
import { vaultFor, writeRevealed } from "../../store/index.js";
import type { SecretReader } from "../../values/index.js";
import { checkBuild, type Verdict } from "../check.js";
import { commitOfBuild } from "../made-at.js";
import { warnOfOtherChoices } from "./branches.js";
import { compareOutputs } from "./outputs.js";

export interface RevealOptions extends Pick<CompileOptions, "overlays"> {
  /** The folder to write, instead of `_revealed/<name>/<number>`. */
  readonly out?: string | undefined;
  /** The commit whose sources and build to take. */
  readonly git?: string | undefined;
}

export interface Revealed {
  readonly verdict: Verdict;
  /** There is none if the build does not match its sources. */
  readonly written?: { readonly folder: string; readonly files: number };
  readonly warnings: readonly Diagnostic[];
}

/**
 * Writes a build with its real secrets, if it matches its sources. `conf` may be the `NAME` of `conf_NAME.yaml`,
 * which with `git` need exist only at that commit. A pinned build is made from the commit that made it.
 */
export async function reveal(project: Project, conf: Conf | string, options: RevealOptions = {}): Promise<Revealed> {
  const { git } = options;
  const confIn = (sources: Project): Conf => {
    if (typeof conf === "string") return findConf(sources, conf);
    if (sources === project) return conf;
    if (sources.sources.kind(conf.file) !== "file") fail(`there is no \`${conf.file}\` at \`${git}\``);
    return readConf(sources, conf.file);
  };
  const at = (ref: string, confThen: (then: Project) => Conf, reveals: typeof revealInUse): Promise<Revealed> =>
    withProjectAt(project, ref, (then, checkout) => {
      const builds = `${then.sources.pathOf(then.buildsDir)}/`;
      checkout.extract((path) => path.startsWith(builds));
      return reveals(then, confThen(then));
    });
  const revealOwn = (sources: Project, own: Conf): Promise<Revealed> => revealFrom(sources, own, project, options);
  const revealInUse = async (sources: Project, own: Conf): Promise<Revealed> => {
    if (own.pin === undefined) return revealOwn(sources, own);
    const { commit, file } = await commitOfBuild(project, `${own.name}/${own.pin}`);
    return at(commit, (then) => readConf(then, file), revealOwn);
  };
  return git === undefined ? revealInUse(project, confIn(project)) : at(git, confIn, revealInUse);
}

/** `project` is the one in the working tree, and `sources` that or an earlier state of it. */
async function revealFrom(sources: Project, conf: Conf, project: Project, options: RevealOptions): Promise<Revealed> {
  const { overlays, out } = options;
  const sealed = new SealedSecrets(sources);
  const builtAt = (id: string): string => resolve(project.root, sources.sources.pathOf(sources.buildsDir), id);
  const verdict = await checkBuild(sources, conf, { overlays, secrets: sealed, folderOf: builtAt });
  if (verdict.faults.length > 0) return { verdict, warnings: verdict.warnings };

  const vault = vaultFor(project, verdict.id, out && resolve(project.options.cwd ?? ".", out));
  const hide = (diagnostic: Diagnostic): Diagnostic => withoutValues(diagnostic, sources, verdict.warnings);
  const compileWith = async (secrets: SecretReader): Promise<EnvironmentCompiler & { build: Build }> => {
    try {
      const compiler = await ProjectCompiler.open(sources, { overlays, secrets, folderOf: () => vault.folder });
      const traced = compiler.start(conf, true);
      return Object.assign(traced, { build: compiler.run(traced) });
    } catch (error) {
      // No cause goes along: its message or stack may quote a value.
      throw new AgcError(error instanceof AgcError ? error.diagnostics.map(hide) : [hide(UNEXPECTED)]);
    }
  };
  const reviewed = await compileWith(sealed);
  const opened = await sealed.open();
  const real = await compileWith(opened);
  const problems = new Problems();
  warnOfOtherChoices(reviewed.resolver.traces.all, real.resolver.traces.all, problems.warn);
  compareOutputs(reviewed.renderer, real.renderer, opened.texts, problems);
  problems.throwErrors();

  const isExplained = ({ place }: Diagnostic): boolean =>
    problems.all.some((one) => one.place?.file === place?.file && one.place?.line === place?.line);
  const warnings = [...real.build.warnings.filter((one) => !isExplained(one)).map(hide), ...problems.warnings];
  writeRevealed(real.build, vault);
  return { verdict, written: { folder: vault.folder, files: real.build.files.size }, warnings };
}

const UNEXPECTED: Diagnostic = { severity: "error", message: "" };

/** Of what only the real values brought about, nothing is kept but a place in the sources. */
function withoutValues(
  { severity, message, place }: Diagnostic,
  { sources }: Project,
  known: readonly Diagnostic[],
): Diagnostic {
  const same = known.find(
    (one) => one.message === message && one.place?.file === place?.file && one.place?.line === place?.line,
  );
  if (same) return same;
  return {
    severity,
    message: `with the real secrets this gives ${severity === "error" ? "an error" : "a warning"}, whose text could show one`,
    place: place && sources.kind(place.file) === "file" ? place : undefined,
    hint: "a secret may break a schema, a filter, or the syntax around it: write it with `jsonify`, `quote` or `xml_escape`",
  };
}
