import { posix } from "node:path";
import { TYPES_FOLDER } from "../../compile/types.js";
import { ENTRIES_FILE, isOutputFolder, type Project } from "../../project/index.js";
import { type Candidate, KEEP } from "./finding.js";

const PARTIALS_FOLDER = "_partials";
/** What is there for people and for git. */
const NO_SOURCE = /^(?:\.|README|LICEN[CS]E)/i;

/** The partials and types that no compile of the project has read. */
export function unusedFiles(
  project: Project,
  modules: readonly string[],
  mayUse: (name: string) => boolean,
): Candidate[] {
  const { sources } = project;
  const read = [...sources.seen().files.keys()];
  const used = new Set(read.map((path) => sources.follow(path)));
  const entries = read.filter((path) => ENTRIES_FILE.test(posix.basename(path))).map((path) => sources.text(path).text);
  const isUnused = (path: string): boolean =>
    !used.has(sources.follow(path)) &&
    sources.staysInside(path) &&
    !KEEP.test(Buffer.from(sources.file(path).bytes).toString());

  const tops = [PARTIALS_FOLDER, TYPES_FOLDER, "_script", ...modules];
  const files = tops.flatMap((top) => filesUnder(project, top));
  // An entry for an environment with no conf, and the defaults for a type, need it to be there.
  const named = entries.flatMap((text) => Array.from(text.matchAll(/:([\w./-]+)/g), (found) => found[1] as string));
  const types = new Map<string, { name: string; paths: string[] }>();
  for (const path of files) {
    const [, top, below] = /^((?:.*\/)?_types\/)(.*)/.exec(path) ?? [];
    if (below === undefined) continue;
    const name = typeOf(below, named);
    if (!named.includes(name)) types.set(top + name, { name, paths: [...(types.get(top + name)?.paths ?? []), path] });
  }
  const partials = files.filter(
    (path) => path.split("/").includes(PARTIALS_FOLDER) && isUnused(path) && !mayUse(posix.basename(path)),
  );
  const unusedTypes = [...types].filter(([, { paths }]) => paths.every(isUnused));
  const inTypes = new Set(unusedTypes.flatMap(([, { paths }]) => paths));
  return [
    ...unusedTypes.map(([type, { name, paths }]): Candidate => {
      const file = sources.kind(type) === "folder" ? type : (paths[0] as string);
      const message = `no entry has the type \`${name}\``;
      return { id: "unused-file", message, place: { file }, deletes: paths };
    }),
    ...partials
      .filter((file) => !inTypes.has(file))
      .map(
        (file): Candidate => ({
          id: "unused-file",
          message: "nothing uses this partial",
          place: { file },
          deletes: [file],
        }),
      ),
  ];
}

/** The type that a path under `_types/` belongs to. A folder is one, unless an entry names a type in it. */
function typeOf(path: string, named: readonly string[]): string {
  const steps = path.split("/");
  const isGroup = (depth: number): boolean =>
    named.some((type) => type.startsWith(`${steps.slice(0, depth).join("/")}/`));
  let depth = 1;
  while (depth < steps.length && isGroup(depth)) depth++;
  const type = steps.slice(0, depth).join("/");
  return depth < steps.length ? type : type.replace(/(?<=[^/])\.[^/]*$/, "");
}

/** Links are not followed into folders: what is there has a place of its own, or is not the project's. */
function filesUnder(project: Project, folder: string): string[] {
  const { sources } = project;
  if (sources.follow(folder) !== sources.absolute(folder) || isOutputFolder(project, folder)) return [];
  return [...sources.list(folder)].flatMap(([name, kind]) => {
    if (NO_SOURCE.test(name) && !name.endsWith(".tpl")) return [];
    const path = posix.join(folder, name);
    return kind === "folder" ? filesUnder(project, path) : path;
  });
}
