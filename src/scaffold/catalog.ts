import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { didYouMean, fail } from "../diagnostics/index.js";
import { clone, isGitUrl, localPath } from "../git/clone.js";
import { withoutCredentials } from "../git/run.js";
import { isFolder, staysInside } from "../store/index.js";
import { chosenSource, installedFolder, namesIn } from "./home.js";
import { readRecipe } from "./recipe.js";

export interface Boilerplate {
  readonly name: string;
  readonly folder: string;
  /** Where it comes from, for people: its folder, unless that is a passing clone. */
  readonly origin: string;
  /** Of a built-in one: the folder of the files that they all get. */
  readonly common?: string | undefined;
}

/** A folder of boilerplates. */
type Shelf = Omit<Boilerplate, "name">;

/** The package has them beside the folder of its bundle. */
function builtInFolder(): string {
  return join(__dirname, "..", "boilerplates");
}

/** Where boilerplates come from, in words. `repo` is a folder or a git URL, and wins over `AGC_BOIL`. */
export function boilerplateSource(repo?: string): string {
  const source = chosenSource(repo);
  if (source === undefined) return `installed (${installedFolder()}), then built in (${builtInFolder()})`;
  return isGitUrl(source) ? withoutCredentials(source) : localPath(source);
}

/** The names that `create` takes, each with where it comes from. With `inside`, those in that collection of them. */
export function listBoilerplates(repo?: string, inside?: string): Promise<Pick<Boilerplate, "name" | "origin">[]> {
  if (inside === undefined)
    return withShelves(repo, async (shelves) => onShelves(shelves).map(({ name, origin }) => ({ name, origin })));
  return withBoilerplate(inside.replace(/\/+$/, ""), repo, async (collection) =>
    readRecipe(collection)
      ? [{ name: collection.name, origin: collection.origin }]
      : onShelves([collection]).map(({ name, origin }) => ({ name: `${collection.name}/${name}`, origin })),
  );
}

/** Runs `work` on the boilerplate `name`, whose folder may last no longer than that. */
export function withBoilerplate<T>(
  name: string,
  repo: string | undefined,
  work: (found: Boilerplate) => Promise<T>,
): Promise<T> {
  return withShelves(repo, (shelves) => {
    const shelf = staysInside(name) ? shelves.find(({ folder }) => isFolder(join(folder, name))) : undefined;
    if (shelf) return work(at(shelf, name));
    const names = onShelves(shelves).map((one) => one.name);
    const listed = names.length > 0 ? `there are ${names.join(", ")}` : undefined;
    const where = chosenSource(repo) === undefined ? "" : ` in \`${boilerplateSource(repo)}\``;
    return fail(`there is no boilerplate \`${name}\`${where}`, { hint: didYouMean(name, names) ?? listed });
  });
}

function at({ folder, origin, common }: Shelf, name: string): Boilerplate {
  return { name, folder: join(folder, name), origin: `${origin.replace(/\/$/, "")}/${name}`, common };
}

/** An earlier shelf hides a later one's boilerplate of the same name. */
function onShelves(shelves: readonly Shelf[]): Boilerplate[] {
  const all = shelves.flatMap((shelf) => namesIn(shelf.folder).map((name) => at(shelf, name)));
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

async function withShelves<T>(repo: string | undefined, work: (shelves: readonly Shelf[]) => Promise<T>): Promise<T> {
  const source = chosenSource(repo);
  if (source === undefined) {
    const [installed, builtIn] = [installedFolder(), builtInFolder()];
    return work([
      { folder: installed, origin: installed },
      { folder: builtIn, origin: builtIn, common: join(builtIn, ".common") },
    ]);
  }
  if (!isGitUrl(source)) {
    const folder = localPath(source);
    if (!existsSync(folder))
      fail(`there is no folder of boilerplates \`${folder}\``, { hint: "check `--bo_repo` or AGC_BOIL" });
    return work([{ folder, origin: folder }]);
  }
  const folder = mkdtempSync(join(tmpdir(), "agc-boilerplates-"));
  try {
    clone(source, folder);
    return await work([{ folder, origin: withoutCredentials(source) }]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
