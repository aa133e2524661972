import { posix } from "node:path";
import { bare, isTrue, jsonKey } from "../data/index.js";
import { fail, type Warn } from "../diagnostics/index.js";
import type { Cell } from "../values/index.js";
import type { Entry } from "./entries.js";
import { textsOf } from "./globs.js";
import type { FolderContext, Job } from "./job.js";
import { placeIn } from "./paths.js";

/** An entry's jobs, moved as its `:out` tag says. Those that an entry within it has moved stay where they are. */
export function moveOutputs(jobs: readonly Job[], entry: Entry, context: FolderContext): readonly Job[] {
  const out = entry.out(jobs[0] ? endingOf(jobs[0], entry) : "");
  if (!out) return jobs;
  const movedFrom = context.entries.length > 0 || isTrue(entry.tags.get("join") ?? false) ? undefined : entry.folder;
  const moved = (job: Job, name: string, cell: Cell): Job => {
    const { place } = cell;
    return { ...job, path: placeIn(context.top, name, () => place), namedAt: place, joins: true, movedFrom };
  };
  if (!(bare(out.force()) instanceof Map)) {
    if (Array.isArray(bare(out.force())))
      fail("`:out` takes a file's name, or a map of new names to old", { place: out.place });
    return jobs.flatMap((job) => {
      const name = textsOf(entry.out(endingOf(job, entry)), ":out")[0]?.text ?? "";
      return name.trim() === "" ? [] : job.joins ? job : moved(job, name, out);
    });
  }

  const byOldName = new Map<string, Job[]>();
  for (const job of jobs)
    for (const name of new Set(oldNames(job, entry, context)))
      byOldName.set(name, [...(byOldName.get(name) ?? []), job]);
  const taken = new Set<Job>();
  const renamed = out.all().flatMap((rename) =>
    textsOf(rename, ":out").flatMap(({ text, cell }) => {
      const found = byOldName.get(posix.normalize(text));
      if (!found) {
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

/** `conf` for `shop.conf`, and `tf.json` for `shop.tf.json`. */
function endingOf({ path }: Job, { name }: Entry): string {
  const [file, stem] = [posix.basename(path), posix.basename(name)];
  return file === stem || file.startsWith(`${stem}.`) ? file.slice(stem.length + 1) : posix.extname(file).slice(1);
}

/** `:out` is a path from the module, but in a sub-folder it is easily taken for one from there. */
export function warnOfJoinedFolders(jobs: readonly Job[], warn: Warn): void {
  const firsts = new Map<string, Job>();
  const warned = new Set<string>();
  for (const job of jobs.filter(({ movedFrom }) => movedFrom !== undefined)) {
    const first = firsts.get(job.path) ?? job;
    firsts.set(job.path, first);
    if (first.movedFrom === job.movedFrom || warned.has(job.path)) continue;
    warned.add(job.path);
    warn(`entries of two folders are joined in \`${job.path}\`, since \`:out\` is a path from the module`, {
      place: job.namedAt,
      notes: [{ message: "the other is sent there at", place: first.namedAt }],
      hint: "start it with `{{ entry.folder }}/` for a file in each folder, or add the tag `:join: true`",
    });
  }
}
