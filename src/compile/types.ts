import { didYouMean, fail, type Place } from "../diagnostics/index.js";
import type { Sources } from "../project/index.js";
import type { FolderContext } from "./job.js";
import { inFolder } from "./paths.js";

export const TYPES_FOLDER = "_types";

/** The folder that has a type, and the names of its files and folder there. */
export function findType(
  sources: Sources,
  context: FolderContext,
  { type, place }: { type: string; place: Place },
): { folder: string; members: string[] } {
  const folders = [context.source, context.home, "."].map((folder) => inFolder(folder, TYPES_FOLDER));
  for (const folder of folders) {
    const listing = [...sources.list(folder)];
    const members = listing.filter(([name, kind]) => name === type || (kind === "file" && name.startsWith(`${type}.`)));
    if (members.length > 0) return { folder, members: members.map(([name]) => name) };
  }
  const known = folders.flatMap((folder) => [...sources.list(folder).keys()].map((name) => name.replace(/\..*/, "")));
  const hint =
    didYouMean(type, known) ?? `add \`${folders[1]}/${type}.<ext>.tpl\`, or a folder \`${folders[1]}/${type}/\``;
  return fail(`there is no type \`${type}\``, { place, hint });
}
