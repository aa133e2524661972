import { readdirSync } from "node:fs";
import { join } from "node:path";
import { compareText } from "../data/index.js";
import { trying } from "./disk.js";
import { isFolder } from "./read-folder.js";

/** Where a project keeps its builds. A `Project` is one. */
export interface Shelves {
  readonly buildsDir: string;
  readonly retiredDir: string;
}

export interface StoredBuild {
  readonly id: string;
  readonly name: string;
  readonly number: string;
  readonly folder: string;
  readonly retired: boolean;
}

/** The builds of one name, or of all, lowest number first. Where a number is both, the retired one comes first. */
export function listBuilds({ buildsDir, retiredDir }: Shelves, name?: string): StoredBuild[] {
  const onShelf = (shelf: string, retired: boolean): StoredBuild[] =>
    (name === undefined ? foldersIn(shelf) : [name]).flatMap((name) =>
      foldersIn(join(shelf, name)).map((number) => {
        return { id: `${name}/${number}`, name, number, folder: join(shelf, name, number), retired };
      }),
    );
  return [...onShelf(retiredDir, true), ...onShelf(buildsDir, false)].sort(
    (a, b) => compareText(a.name, b.name) || compareNumbers(a.number, b.number),
  );
}

export function foldersIn(folder: string): string[] {
  return trying("read", folder, () =>
    (isFolder(folder) ? readdirSync(folder, { withFileTypes: true }) : [])
      .filter((entry) => entry.isDirectory() && !entry.name.startsWith("."))
      .map(({ name }) => name),
  );
}

/** Orders build numbers as versions: `9` before `10`, `1.9` before `1.10`, and `2.0-rc1` before `2.0`. */
export function compareNumbers(a: string, b: string): number {
  const [left = [], right = []] = [a, b].map((number) => number.match(/\d+|\D/g) ?? []);
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [x, y] = [left[index], right[index]];
    if (x === undefined) return isPrerelease(right, index) ? 1 : -1;
    if (y === undefined) return isPrerelease(left, index) ? -1 : 1;
    const order = /\d/.test(x) && /\d/.test(y) ? Math.sign(Number(BigInt(x) - BigInt(y))) : compareText(x, y);
    if (order !== 0) return order;
  }
  return compareText(a, b);
}

function isPrerelease(parts: readonly string[], from: number): boolean {
  return /^[-.]?(?:alpha|beta|rc|pre|dev|snapshot)/i.test(parts.slice(from).join(""));
}
