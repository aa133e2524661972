import { posix } from "node:path";
import { bare, jsonKey } from "../data/index.js";
import { fail } from "../diagnostics/index.js";
import type { Cell } from "../values/index.js";
import type { Entry } from "./entries.js";
import { textsOf } from "./globs.js";
import type { FolderContext, Job } from "./job.js";
import { placeIn } from "./paths.js";

/** An entry's jobs, moved as its `:out` tag says. Those that an entry within it has moved stay where they are. */
export function moveOutputs(jobs: readonly Job[], entry: Entry, context: FolderContext): readonly Job[] {
  const { out } = entry;
  if (!out) return jobs;
  const moved = (job: Job, name: string, cell: Cell): Job => {
    const { place } = cell;
    return { ...job, path: placeIn(context.top, name, () => place), namedAt: place, joins: true };
  };
  const value = bare(out.force());
  if (!(value instanceof Map)) {
    if (Array.isArray(value)) fail("`:out` takes a file's name, or a map of new names to old", { place: out.place });
    const name = textsOf(out, ":out")[0]?.text ?? "";
    return name.trim() === "" ? [] : jobs.map((job) => (job.joins ? job : moved(job, name, out)));
  }

  const taken = new Set<Job>();
  const renamed = out.all().flatMap((rename) =>
    textsOf(rename, ":out").flatMap(({ text, cell }) => {
      const found = jobs.filter((job) => oldNames(job, entry, context).includes(posix.normalize(text)));
      if (found.length === 0) {
        const hint = `it makes ${jobs.map((job) => oldNames(job, entry, context)[0]).join(", ") || "nothing"}`;
        fail(`the entry \`${entry.name}\` makes no \`${text}\``, { place: cell.place, hint });
      }
      for (const job of found) taken.add(job);
      return found.map((job) => moved(job, jsonKey(rename.path.at(-1) ?? ""), rename));
    }),
  );
  return [...jobs.filter((job) => !taken.has(job)), ...renamed];
}

/** An output may be named from the module, or from the folder of its entry or its type. */
function oldNames({ path }: Job, { name, type }: Entry, { top, target }: FolderContext): string[] {
  const folders = [top, posix.join(target, name), posix.join(target, type)];
  return folders.map((folder) => posix.relative(`/${folder}`, `/${path}`));
}
