import { posix } from "node:path";
import { didYouMean, fail, type Place } from "../diagnostics/index.js";
import type { EntryKind, Sources } from "../project/index.js";
import type { Resolver } from "../values/index.js";
import type { FolderContext } from "./job.js";
import { inFolder } from "./paths.js";

export const TYPES_FOLDER = "_types";

type Listing = ReadonlyMap<string, EntryKind>;

const MEMBERS = new WeakMap<Listing, Map<string, string[]>>();

/** The folder that has a type, and the names of its files and folder there. `K8/basic` is `basic` in `_types/K8`. */
export function findType(
  sources: Sources,
  context: FolderContext,
  { type, place }: { type: string; place: Place },
): { folder: string; members: readonly string[] } {
  const [group, name] = [posix.dirname(type), posix.basename(type)];
  const tops = [context.source, context.home, "."].map((folder) => inFolder(folder, TYPES_FOLDER));
  const folders = tops.map((top) => (group === "." ? top : `${top}/${group}`));
  for (const folder of folders) {
    const members = membersIn(sources.list(folder)).get(name);
    if (members) return { folder, members };
  }
  const known = folders.flatMap((folder) => [...sources.list(folder).keys()].map((one) => one.replace(/\..*/, "")));
  const near = didYouMean(
    type,
    known.map((one) => inFolder(group, one)),
  );
  const hint = near ?? `add \`${tops[1]}/${type}.<ext>.tpl\`, or a folder \`${tops[1]}/${type}/\``;
  return fail(`there is no type \`${type}\``, { place, hint });
}

/** For a module that gives no file. */
export function warnOfLoneTypes({ workspace: { project }, warn }: Resolver, module: string): void {
  const names = [...project.sources.list(module).keys()];
  if (names.length !== 1 || names[0] !== TYPES_FOLDER) return;
  warn("this module has types but no entries, so it makes nothing from them", {
    place: { file: `${module}/${TYPES_FOLDER}` },
    hint: `list what to make as \`name:Type\` in \`${module}/entries.yaml\``,
  });
}

/** By type. A file belongs to each type that its name starts with, up to a dot. */
function membersIn(listing: Listing): Map<string, string[]> {
  let byType = MEMBERS.get(listing);
  if (!byType) {
    byType = new Map();
    for (const [name, kind] of listing) {
      const dots = kind === "file" ? Array.from(name.matchAll(/\./g), ({ index }) => index) : [];
      for (const type of [name, ...dots.map((dot) => name.slice(0, dot))])
        byType.set(type, [...(byType.get(type) ?? []), name]);
    }
    MEMBERS.set(listing, byType);
  }
  return byType;
}
