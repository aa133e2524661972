import type { Build, BuildFile, Files, Inputs } from "../compile/index.js";
import { AgcError, type Diagnostic } from "../diagnostics/index.js";
import { compareSides, type FileChange } from "../diff/comparison.js";
import { madeFiles } from "../diff/sides.js";
import type { Conf, Project } from "../project/index.js";
import { digestOf, type Folder, type Manifest, manifestOf, readFolder, writeBuilds } from "../store/index.js";
import { folderOf, type Target } from "../store/target.js";
import { verifyFolder } from "../store/verify.js";

/** One way in which a folder on disk is not what it should be. */
export type Fault =
  | { readonly kind: "missing" | "interrupted" | "stale" | "no-manifest" | "damaged-manifest" | "wrong-manifest" }
  | { readonly kind: "line-ends" | "no-conf" }
  | { readonly kind: "edited" | "deleted" | "not-executable" | "tracked"; readonly path: string }
  | { readonly kind: "released-edited" | "released-deleted" | "released-taken"; readonly ref: string };

export interface Verdict {
  /** A build's id, or a fixed path from the root. */
  readonly id: string;
  readonly folder: string;
  /** `build` is what the conf's sources give, and `stored` a build that no environment is on. */
  readonly subject: "build" | "pinned" | "fixed-path" | "stored";
  /** Only a stored build or a fixed path may have none. */
  readonly conf: Conf | undefined;
  /** Empty if it passes. */
  readonly faults: readonly Fault[];
  /** From what is on disk to what should be. */
  readonly changes: readonly FileChange[];
  /** For a pinned build: what its sources would change in it, or `broken` if they do not compile. */
  readonly drift?: readonly FileChange[] | "broken" | undefined;
  /** What a stale build took from outside its sources, in words, if it took anything. */
  readonly madeWith?: string | undefined;
  /** Only `--force` fixes it, as something that agc did not write would be lost. */
  readonly needsForce: boolean;
  /** It takes `agc release` to fix it, as a released build may not change. */
  readonly needsRelease?: boolean;
  /** The absolute paths of the outputs whose executable bit git lacks too. */
  readonly needsChmod?: readonly string[];
  /** Files that agc did not make, which are no fault. */
  readonly foreign: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Holds a build's folder, or a fixed path, against what it should hold. */
export async function judge(
  project: Project,
  conf: Conf,
  target: Target,
  warnings: Build["warnings"] = [],
): Promise<Verdict> {
  const path = folderOf(target, project.buildsDir);
  const folder = readFolder(path);
  const made = madeFiles(folder, target.files);
  const changes = changesBetween(withHarmlessModes(made, target.files), target.files);
  const found = faultsOf(folder, target, changes);
  const isConverted = found.length > 0 && verifyFolder(folder).converted.length > 0;
  const faults = isConverted ? [LINE_ENDS] : found;
  return {
    id: target.place ? project.sources.pathOf(path) : target.id,
    folder: path,
    subject: target.place ? "fixed-path" : "build",
    conf,
    faults,
    changes: isConverted ? [] : changes,
    madeWith: faults.some(({ kind }) => kind === "stale") ? describeInputs(folder.manifest?.inputs) : undefined,
    needsForce: faults.length > 0 && !isConverted && (await isRefused(project, target)),
    foreign: [...folder.files.keys(), ...folder.others].filter(
      (one) => !made.has(one) && !folder.manifest?.files.has(one),
    ),
    warnings,
  };
}

/** Holds a stored build against its own manifest. */
export function judgeStored(id: string, folder: string, conf: Conf | undefined): Verdict {
  const { state, edited, converted, missing, foreign, id: listedId } = verifyFolder(readFolder(folder));
  const faults: Fault[] = [
    ...(state === "complete" ? [] : [{ kind: state === "damaged" ? "damaged-manifest" : state } as const]),
    ...(state === "complete" && listedId !== id ? [{ kind: "wrong-manifest" } as const] : []),
    ...(converted.length > 0 ? [LINE_ENDS] : edited.map((path): Fault => ({ kind: "edited", path }))),
    ...missing.map((path): Fault => ({ kind: "deleted", path })),
  ];
  return { ...passing(id, folder, conf), faults, foreign };
}

/** A verdict on a stored build that finds nothing wrong. */
export function passing(id: string, folder: string, conf: Conf | undefined): Verdict {
  return { id, folder, subject: "stored", conf, faults: [], changes: [], needsForce: false, foreign: [], warnings: [] };
}

/** The sources were converted too, so what they give says nothing, and this stands for all other faults. */
const LINE_ENDS: Fault = { kind: "line-ends" };

export function changesBetween(before: Files, after: Files): readonly FileChange[] {
  return compareSides({ name: "", origin: "builds", files: before }, { name: "", origin: "sources", files: after })
    .changes;
}

/** Some file systems make every file executable, and Windows none, so only a bit that was lost is a difference. */
export function withHarmlessModes(onDisk: Files, wanted: Files): Files {
  const adjust = (path: string, { bytes, executable }: BuildFile): BuildFile => ({
    bytes,
    executable: (wanted.get(path)?.executable ?? executable) && (executable || process.platform === "win32"),
  });
  return new Map(Array.from(onDisk, ([path, file]) => [path, adjust(path, file)]));
}

function faultsOf({ state, manifest }: Folder, build: Target, changes: readonly FileChange[]): Fault[] {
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

export async function isRefused({ buildsDir, rules }: Project, target: Target): Promise<boolean> {
  try {
    await writeBuilds([target], { buildsDir, adopt: rules.adoptFolders, dryRun: true });
    return false;
  } catch (error) {
    if (error instanceof AgcError) return true;
    throw error;
  }
}

export function describeInputs(inputs: Inputs | undefined): string | undefined {
  const { set = [], values = [], getenv = [] } = inputs ?? {};
  const names = [
    ...values.map((file) => `--values ${file}`),
    ...set.map((path) => `--set ${path}`),
    ...getenv.map((variable) => `getenv("${variable}")`),
  ];
  return names.length === 0 ? undefined : names.map((name) => `\`${name}\``).join(", ");
}
