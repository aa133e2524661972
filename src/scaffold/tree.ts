import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { isAbsolute, join, posix } from "node:path";
import { matchesAny } from "../compile/index.js";
import { fail, type Warn } from "../diagnostics/index.js";
import { isInside, realPath } from "../project/index.js";
import { foldersOf, kindAt, staysInside, trying } from "../store/index.js";
import { type Answers, TOKEN } from "./answers.js";
import { BASE, type Recipe } from "./recipe.js";

export type Item =
  | { readonly kind: "folder" }
  | { readonly kind: "file"; readonly bytes: Buffer; readonly mode: number }
  | { readonly kind: "link"; readonly target: string };

/** What a new project holds, by path, each folder before what is in it. */
export type Tree = Map<string, Item>;

const FOLDER: Item = { kind: "folder" };

/** All that is in a folder, but git's own files. */
export function readTree(root: string): Tree {
  const tree: Tree = new Map();
  const enter = (folder: string): void => {
    for (const name of readdirSync(join(root, folder)).sort()) {
      const path = posix.join(folder, name);
      const item = name === ".git" ? undefined : readItem(root, path);
      if (item) tree.set(path, item);
      if (item === FOLDER) enter(path);
    }
  };
  trying("read", root, () => enter(""));
  return tree;
}

function readItem(root: string, path: string): Item | undefined {
  const absolute = join(root, path);
  const stats = lstatSync(absolute);
  if (stats.isDirectory()) return FOLDER;
  // An installed package may be read-only, but the new project is its owner's to edit.
  if (stats.isFile()) return { kind: "file", bytes: readFileSync(absolute), mode: (stats.mode & 0o777) | 0o600 };
  if (!stats.isSymbolicLink()) return undefined;
  const target = readlinkSync(absolute);
  const real = realPath(absolute);
  if (leadsOut(path, target) || (real !== undefined && !isInside(real, realPath(root) ?? root))) {
    fail(`the link \`${path}\` leads out of the boilerplate`, { hint: "replace it with a copy of what it names" });
  }
  return { kind: "link", target };
}

function leadsOut(path: string, target: string): boolean {
  return isAbsolute(target) || posix.join(posix.dirname(path), target).split("/")[0] === "..";
}

/** `base/`, then over it each `param=value/` that matches, in the order of the parameters. */
export function cook(folder: string, recipe: Recipe, answers: Answers, warn: Warn): Tree {
  const conditional = readdirSync(folder)
    .sort()
    .filter((name) => name.includes("=") && kindAt(join(folder, name)) !== "file");
  for (const name of conditional) {
    if (answers.get(name.replace(/=.*/s, "")) === undefined)
      warn(`the folder \`${name}\` is for no declared parameter`);
  }
  const chosen = recipe.params.flatMap(({ name }) =>
    conditional.filter((one) => one.startsWith(`${name}=`) && answers.is(name, one.slice(name.length + 1))),
  );
  const tree: Tree = new Map();
  for (const layer of [BASE, ...chosen]) {
    const root = join(folder, layer);
    if (!isInside(realPath(root) ?? root, realPath(folder) ?? folder))
      fail(`the link \`${layer}\` leads out of the boilerplate`);
    for (const [path, item] of filled(readTree(root), recipe, answers)) {
      for (const parent of foldersOf([path])) put(tree, parent, FOLDER);
      put(tree, path, item);
    }
  }
  return tree;
}

function put(tree: Tree, path: string, item: Item): void {
  const known = tree.get(path);
  if (known && (known === FOLDER) !== (item === FOLDER))
    fail(`the boilerplate makes \`${path}\` both a file and a folder`);
  tree.set(path, item);
}

function filled(layer: Tree, { binaries }: Recipe, answers: Answers): Tree {
  const tree: Tree = new Map();
  for (const [written, item] of layer) {
    const names = written.split("/").map((name) => answers.fill(name));
    // As in a module, a name that comes out empty leaves the file or folder out.
    if (names.includes("")) continue;
    const path = names.join("/");
    const target = item.kind === "link" ? answers.fill(item.target) : ".";
    if (!staysInside(path) || leadsOut(path, target)) {
      fail(`with these answers, \`${written}\` is no path inside the project`, {
        hint: "an answer in a file's name cannot be `.` or `..`, or start with `/`",
      });
    }
    if (item !== FOLDER && tree.has(path)) fail(`with these answers, the boilerplate makes \`${path}\` twice`);
    const isText =
      item.kind === "file" && !item.bytes.includes(0) && ![written, path].some((one) => matchesAny(binaries, one));
    if (isText) tree.set(path, { ...item, bytes: fillBytes(item.bytes, answers) });
    else put(tree, path, item.kind === "link" ? { ...item, target } : item);
  }
  return tree;
}

/** As Latin-1, every byte outside a token comes back as it was, whatever the file's encoding. */
function fillBytes(bytes: Buffer, answers: Answers): Buffer {
  const fill = (token: string): string => {
    const answer = answers.get(Buffer.from(token.slice(2, -1), "latin1").toString());
    return answer === undefined ? token : Buffer.from(answer).toString("latin1");
  };
  return Buffer.from(bytes.toString("latin1").replace(TOKEN, fill), "latin1");
}
