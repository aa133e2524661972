import { existsSync, readdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { didYouMean, fail } from "../diagnostics/index.js";
import { clone, isGitUrl, localPath, pull } from "../git/clone.js";
import { isFolder, kindAt, staysInside, trying, withScratch, writeFolder } from "../store/index.js";

const SAMPLE_RECIPE = {
  "boilerplate.yaml": `outro: "Next: agc build"
params:
  name: {prompt: The project's name, default: app}
  readme: {prompt: Add a README?, type: yesno, default: yes}
`,
  "base/conf_uat.yaml": "name: uat\nnumber: 1\n",
  "base/project.yaml": 'product: "%{name}"\n',
  "base/app/hello.txt.tpl": "{{ project.product }} in {{ env }}\n",
  "readme=yes/README.md": "# %{name}\n",
};

/** Where agc keeps what belongs to the user, and to no project. */
export function agcHome(): string {
  return localPath(process.env.AGC_HOME || "~/.agc");
}

/** The folder of the installed boilerplates. */
export function installedFolder(): string {
  return join(agcHome(), "boilerplates");
}

/** The folder or git URL that stands in for the installed and the built-in boilerplates, if any does. */
export function chosenSource(repo: string | undefined): string | undefined {
  return repo || process.env.AGC_BOIL || undefined;
}

/** Where boilerplates stay on this machine: a folder that is the source, as `create` would look, then the installed. */
function localFolders(repo: string | undefined): string[] {
  const source = chosenSource(repo);
  return [...(source === undefined || isGitUrl(source) ? [] : [localPath(source)]), installedFolder()];
}

/** The names of the boilerplates in a folder of them. */
export function namesIn(folder: string): string[] {
  if (!isFolder(folder)) return [];
  const names = trying("read", folder, () => readdirSync(folder));
  return names.filter((name) => !name.startsWith(".") && isFolder(join(folder, name))).sort();
}

export function installedBoilerplates(): { name: string; fromGit: boolean }[] {
  const home = installedFolder();
  return namesIn(home).map((name) => ({ name, fromGit: isClone(join(home, name)) }));
}

/** The names of the boilerplates that are git clones, among the installed ones and in the source's folder. */
export function clonedBoilerplates(repo?: string): string[] {
  const names = localFolders(repo).flatMap((folder) => namesIn(folder).filter((name) => isClone(join(folder, name))));
  return [...new Set(names)];
}

function isClone(folder: string): boolean {
  return existsSync(join(folder, ".git"));
}

/** Clones a repository as the boilerplate `name`, and gives its folder. */
export function installBoilerplate(name: string, url: string): string {
  return add(name, (folder) => clone(url, folder));
}

/** Starts a recipe among the installed boilerplates, and gives its folder. */
export function newBoilerplate(name: string): string {
  const files = Object.entries(SAMPLE_RECIPE).map(
    ([path, text]) => [path, { bytes: Buffer.from(text), executable: false }] as const,
  );
  return add(name, (folder) => writeFolder(new Map(files), folder));
}

/** Whether there was anything new. `COLLECTION/FOLDER` is updated with the rest of its collection. */
export function updateBoilerplate(path: string, repo?: string): boolean {
  const name = staysInside(path) ? path.replace(/\/.*/s, "") : path;
  const folders = localFolders(repo).flatMap((folder) => (namesIn(folder).includes(name) ? join(folder, name) : []));
  const folder = folders.find(isClone) ?? folders[0] ?? installed(name);
  if (isClone(folder)) return pull(folder, name);
  return fail(`\`${name}\` was not installed from git, so there is nothing to update from`, {
    hint: isClone(dirname(folder))
      ? `its folder is part of a clone: run \`git pull\` in ${dirname(folder)}`
      : undefined,
  });
}

export function uninstallBoilerplate(name: string): void {
  const folder = installed(name);
  trying("remove", folder, () => withScratch(dirname(folder), (scratch) => renameSync(folder, scratch.newPath())));
}

/** A boilerplate appears whole, or not at all. */
function add(name: string, fill: (folder: string) => void): string {
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(name)) {
    fail(`\`${name}\` cannot be the name of a boilerplate`, { hint: "use letters, digits, `_`, `-` and `.`" });
  }
  const folder = join(installedFolder(), name);
  if (kindAt(folder)) fail(`\`${name}\` is installed already`, { hint: "update it, or uninstall it first" });
  trying("write to", folder, () =>
    withScratch(dirname(folder), (scratch) => {
      const staged = scratch.newPath();
      fill(staged);
      renameSync(staged, folder);
    }),
  );
  return folder;
}

function installed(name: string): string {
  const names = namesIn(installedFolder());
  if (names.includes(name)) return join(installedFolder(), name);
  const holder = localFolders(undefined).find((folder) => namesIn(folder).includes(name));
  return fail(`no boilerplate \`${name}\` is installed`, {
    hint: holder ? `\`AGC_BOIL\` has it in ${holder}, where agc deletes nothing` : didYouMean(name, names),
  });
}
