import { existsSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Build, type CompileOptions, compile } from "../../compile/index.js";
import { AgcError, type Diagnostic, fail } from "../../diagnostics/index.js";
import { type Checkout, withCheckout } from "../../git/repository.js";
import { type Conf, findConf, openProject, type Project, readConf } from "../../project/index.js";
import { SealedSecrets } from "../../secrets/index.js";
import { vaultFor, writeRevealed } from "../../store/index.js";
import type { SecretReader } from "../../values/index.js";
import { check, type Verdict } from "../check.js";
import { refuseOtherLines, refuseOtherPaths } from "./shape.js";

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
 * which with `git` need exist only at that commit.
 */
export function reveal(project: Project, conf: Conf | string, options: RevealOptions = {}): Promise<Revealed> {
  const { git } = options;
  if (git === undefined) {
    return revealFrom(project, typeof conf === "string" ? findConf(project, conf) : conf, project, options);
  }
  return withCheckout(project.root, git, async (checkout) => {
    const then = await projectAt(checkout, project);
    if (typeof conf !== "string" && then.sources.kind(conf.file) !== "file") {
      fail(`there is no \`${conf.file}\` at \`${git}\``);
    }
    const confThen = typeof conf === "string" ? findConf(then, conf) : readConf(then, conf.file);
    return revealFrom(then, confThen, project, options);
  });
}

/** `project` is the one in the working tree, and `sources` that or an earlier state of it. */
async function revealFrom(sources: Project, conf: Conf, project: Project, options: RevealOptions): Promise<Revealed> {
  const { overlays, out } = options;
  const sealed = new SealedSecrets(sources);
  const builtAt = (id: string): string => resolve(project.root, sources.sources.pathOf(sources.buildsDir), id);
  const [verdict] = (await check(sources, [conf], { overlays, secrets: sealed, folderOf: builtAt })) as [Verdict];
  if (verdict.faults.length > 0) return { verdict, warnings: verdict.warnings };

  const vault = vaultFor(project, verdict.id, out && resolve(project.options.cwd ?? ".", out));
  const { real, onlyOff } = await sealed.open();
  const hide = (diagnostic: Diagnostic): Diagnostic => withoutValues(diagnostic, sources, verdict.warnings);
  const compileWith = async (secrets: SecretReader): Promise<Build> => {
    try {
      return (await compile(sources, [conf], { overlays, secrets, folderOf: () => vault.folder }))[0] as Build;
    } catch (error) {
      // No cause goes along: its message or stack may quote a value.
      throw new AgcError(error instanceof AgcError ? error.diagnostics.map(hide) : [hide(UNEXPECTED)]);
    }
  };
  const [reviewed, build] = [await compileWith(sealed), await compileWith(real)];
  refuseOtherPaths(reviewed.files, build.files);
  if (onlyOff) refuseOtherLines(reviewed.files, (await compileWith(onlyOff)).files);
  writeRevealed(build, vault);
  return { verdict, written: { folder: vault.folder, files: build.files.size }, warnings: build.warnings.map(hide) };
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

async function projectAt(checkout: Checkout, project: Project): Promise<Project> {
  const { sources, options, settingsFile } = project;
  checkout.extract((path) => !path.startsWith("../"));
  // Filters and plugins may import packages, which no commit holds.
  const [installed, packages] = [join(project.root, "node_modules"), join(checkout.root, "node_modules")];
  if (existsSync(installed) && !existsSync(packages)) symlinkSync(installed, packages, "junction");
  const open = (): Promise<Project> =>
    openProject({
      ...options,
      root: checkout.root,
      config: options.config && settingsFile?.path,
      buildsDir: options.buildsDir && sources.pathOf(project.buildsDir),
    });
  const { includePaths, filtersDir, buildsDir, sources: then } = await open();
  const outside = [...includePaths, filtersDir, then.pathOf(buildsDir)];
  checkout.extract((path) => outside.some((folder) => path.startsWith(`${folder}/`)));
  return open();
}
