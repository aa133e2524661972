import { join } from "node:path";
import { fail } from "../diagnostics/index.js";
import { type Conf, MODULE_FILE, type Project, templateEndings } from "../project/index.js";
import { foldersIn } from "../store/list.js";
import { isFolder, readFolder } from "../store/read-folder.js";
import { readableConfs } from "../store/scope.js";
import { atFixedPath, nameOf, type Target } from "../store/target.js";
import { verifyFolder } from "../store/verify.js";

/**
 * What brings the fixed paths up to date with these builds, for each build that its environment is on. `confs` may be
 * from outside the project, and count where it has none of their name.
 */
export function fixedPathTargets(
  project: Project,
  builds: readonly Target[],
  confs: readonly Conf[],
): Map<Target, Target> {
  const { currentDir } = project;
  if (currentDir === undefined) return new Map();
  refuseSources(project, currentDir);
  const own = readableConfs(project);
  const ranks = [own.filter(({ skip }) => !skip), confs, own];
  const isInUse = ({ id }: Target): boolean => {
    const named = ranks.map((rank) => rank.filter(({ name }) => name === nameOf(id)));
    const [owner, rival] = named.find((rank) => rank.length > 0) ?? [];
    if (owner && rival) {
      fail(`\`${owner.file}\` and \`${rival.file}\` have the same \`name\`, and so the same fixed path`, {
        place: { file: rival.file },
        hint: "with `currentDir`, each environment needs a name of its own",
      });
    }
    return owner?.inUse === id;
  };
  return new Map(builds.filter(isInUse).map((build) => [build, atFixedPath(build, currentDir)]));
}

/** The folders in `currentDir`, of the names in `scope`, that belong to no conf. */
export function abandonedFixedPaths(project: Project, scope: (name: string) => boolean): string[] {
  const { currentDir } = project;
  if (currentDir === undefined) return [];
  const names = new Set(readableConfs(project).map(({ name }) => name));
  return foldersIn(currentDir).flatMap((name) => (scope(name) && !names.has(name) ? join(currentDir, name) : []));
}

/** A module that was named as `currentDir` would drop out of every build. */
function refuseSources(project: Project, currentDir: string): void {
  const { sources, settingsFile } = project;
  const folder = sources.pathOf(currentDir);
  const isSource = (name: string): boolean =>
    MODULE_FILE.test(name) || templateEndings(project).some((end) => name.endsWith(end));
  const source = [...sources.list(folder)].find(([name, kind]) => kind === "file" && isSource(name));
  if (!source) return;
  fail(`\`currentDir\` is for outputs, but \`${folder}/${source[0]}\` is a source`, {
    place: settingsFile && { file: settingsFile.path },
    hint: "name another folder, such as `_current`",
  });
}

/** A build as it is stored. It is an error unless it is whole, and as agc wrote it. */
export function storedBuild(project: Project, id: string, conf: Conf): Target {
  const folder = readFolder(join(project.buildsDir, id));
  const { manifest, manifestText, state } = folder;
  const place = { file: conf.file };
  if (state === "missing") {
    if (isFolder(join(project.retiredDir, id)))
      fail(`\`${id}\` is retired`, { place, hint: "move it back from `_retired` first" });
    fail(`there is no build \`${id}\``, { place, hint: "`agc list` shows the builds" });
  }
  if (!manifest || manifest.id !== id || !verifyFolder(folder).ok) {
    fail(`\`${id}\` is not as agc wrote it`, { place, hint: `\`agc verify ${id}\` shows why; restore it from git` });
  }
  const files = new Map([...folder.files].filter(([path]) => manifest.files.has(path)));
  return { id, files, inputs: manifest.inputs, manifestText };
}
