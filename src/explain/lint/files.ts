import { posix } from "node:path";
import { TYPES_FOLDER } from "../../compile/types.js";
import { ENTRIES_FILE, isOutputFolder, type Project } from "../../project/index.js";
import { type Candidate, KEEP } from "./finding.js";

const PARTIALS_FOLDER = "_partials";
/** What is there for people and for git. */
const NO_SOURCE = /^(?:\.|README|LICEN[CS]E)/i;

/** The partials and types that no compile of the project has read. */
export function unusedFiles(project: Project, modules: readonly string[]): Candidate[] {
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
  const types = new Map<string, string[]>();
  const partials: string[] = [];
  for (const path of files) {
    const type = /^(?:.*\/)?_types\/[^/.]+/.exec(path)?.[0];
    if (type !== undefined) types.set(type, [...(types.get(type) ?? []), path]);
    if (path.split("/").includes(PARTIALS_FOLDER) && isUnused(path)) partials.push(path);
  }
  // Defaults for a type need it to be there, even with no entry.
  const isNamed = (type: string): boolean => entries.some((text) => namesType(text, posix.basename(type)));
  const unusedTypes = [...types].filter(([type, paths]) => !isNamed(type) && paths.every(isUnused));
  const inTypes = new Set(unusedTypes.flatMap(([, paths]) => paths));
  return [
    ...unusedTypes.map(([type, paths]): Candidate => {
      const file = sources.kind(type) === "folder" ? type : (paths[0] as string);
      const message = `no entry has the type \`${posix.basename(type)}\``;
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

function namesType(entries: string, type: string): boolean {
  return [...entries.matchAll(/^\s*["']?:([^\s:@"']+)/gm)].some((found) => found[1] === type);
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
