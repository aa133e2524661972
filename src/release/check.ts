import { join } from "node:path";
import { type Build, type BuildFile, type CompileOptions, compile, type Files, type Inputs } from "../compile/index.js";
import { AgcError, type Diagnostic } from "../diagnostics/index.js";
import { compareSides, type FileChange } from "../diff/comparison.js";
import { compiledSide, madeFiles } from "../diff/sides.js";
import type { Conf, Project } from "../project/index.js";
import { digestOf, type Folder, type Manifest, manifestOf, readFolder, write } from "../store/index.js";

/** One way in which a build on disk is not what its sources give. */
export type Fault =
  | { readonly kind: "missing" | "interrupted" | "stale" | "no-manifest" | "damaged-manifest" | "wrong-manifest" }
  | { readonly kind: "edited" | "deleted" | "not-executable"; readonly path: string };

export interface Verdict {
  readonly id: string;
  readonly conf: Conf;
  /** Empty if the build passes. */
  readonly faults: readonly Fault[];
  /** From the build on disk to what the sources give. */
  readonly changes: readonly FileChange[];
  /** What a stale build took from outside its sources, in words, if it took anything. */
  readonly madeWith?: string;
  /** Only `build --force` mends it, as something that agc did not write would be lost. */
  readonly needsForce: boolean;
  /** Files that agc did not make, which are no fault. */
  readonly foreign: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Holds the current build of each conf against its sources. Writes nothing. */
export async function check(
  project: Project,
  confs: readonly Conf[],
  options: Pick<CompileOptions, "overlays" | "secrets" | "folderOf"> = {},
): Promise<Verdict[]> {
  const builds = await compile(project, confs, options).catch((error: unknown) => {
    if (!(error instanceof AgcError)) throw error;
    throw new AgcError([...confs.flatMap((conf) => inputsWarning(project, conf)), ...error.diagnostics], {
      cause: error,
    });
  });
  const verdicts: Verdict[] = [];
  for (const [index, build] of builds.entries()) verdicts.push(await judge(project, confs[index] as Conf, build));
  return verdicts;
}

/** Sources may compile only with the inputs that their build was given. */
function inputsWarning(project: Project, { id }: Conf): Diagnostic[] {
  const inputs = describeInputs(readFolder(join(project.buildsDir, id)).manifest?.inputs);
  return inputs === undefined ? [] : [{ severity: "warning", message: `\`${id}\` was built with ${inputs}` }];
}

async function judge(project: Project, conf: Conf, build: Build): Promise<Verdict> {
  const folder = readFolder(join(project.buildsDir, build.id));
  const made = madeFiles(folder, build.files);
  const onDisk = { name: build.id, origin: "builds", files: withHarmlessModes(made, build.files) } as const;
  const { changes } = compareSides(onDisk, compiledSide(build));
  const faults = faultsOf(folder, build, changes);
  return {
    id: build.id,
    conf,
    faults,
    changes,
    madeWith: faults.some(({ kind }) => kind === "stale") ? describeInputs(folder.manifest?.inputs) : undefined,
    needsForce: faults.length > 0 && (await isRefused(project, build)),
    foreign: [...folder.files.keys(), ...folder.others].filter(
      (path) => !made.has(path) && !folder.manifest?.files.has(path),
    ),
    warnings: build.warnings,
  };
}

/** Some file systems make every file executable, and Windows none, so only a bit that was lost is a difference. */
function withHarmlessModes(onDisk: Files, wanted: Files): Files {
  const adjust = (path: string, { bytes, executable }: BuildFile): BuildFile => ({
    bytes,
    executable: (wanted.get(path)?.executable ?? executable) && (executable || process.platform === "win32"),
  });
  return new Map(Array.from(onDisk, ([path, file]) => [path, adjust(path, file)]));
}

function faultsOf({ state, manifest }: Folder, build: Build, changes: readonly FileChange[]): Fault[] {
  if (state === "missing" || state === "interrupted") return [{ kind: state }];
  if (!manifest) {
    const kind = state === "damaged" ? "damaged-manifest" : "no-manifest";
    return changes.length > 0 ? [{ kind: "stale" }, { kind }] : [{ kind }];
  }
  const tampered = changes.flatMap((change) => tampering(change, manifest) ?? []);
  const wanted = manifestOf(build).files;
  const isCurrent =
    wanted.size === manifest.files.size && [...wanted].every(([path, sum]) => manifest.files.get(path) === sum);
  if (!isCurrent && changes.length > 0) return [{ kind: "stale" }, ...tampered];
  return isCurrent && manifest.id === build.id ? tampered : [{ kind: "wrong-manifest" }, ...tampered];
}

/** What became of a file after agc wrote it. */
function tampering({ path, before, after }: FileChange, manifest: Manifest): Fault | undefined {
  const written = manifest.files.get(path);
  if (written === undefined) return undefined;
  if (!before) return { kind: "deleted", path };
  if (digestOf(before.bytes) !== written) return { kind: "edited", path };
  return after?.executable && !before.executable ? { kind: "not-executable", path } : undefined;
}

async function isRefused(project: Project, build: Build): Promise<boolean> {
  try {
    await write(project, [build], { dryRun: true });
    return false;
  } catch (error) {
    if (error instanceof AgcError) return true;
    throw error;
  }
}

function describeInputs(inputs: Inputs | undefined): string | undefined {
  const { set = [], values = [], getenv = [] } = inputs ?? {};
  const names = [
    ...values.map((file) => `--values ${file}`),
    ...set.map((path) => `--set ${path}`),
    ...getenv.map((variable) => `getenv("${variable}")`),
  ];
  return names.length === 0 ? undefined : names.map((name) => `\`${name}\``).join(", ");
}
