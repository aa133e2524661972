/** Paths inside a build: relative, with `/` between folders on every system. */

const EMPTY_OR_DOTS = /(?:^|\/)\.{0,2}(?:\/|$)/;

export function staysInside(path: string): boolean {
  return !path.includes("\0") && !EMPTY_OR_DOTS.test(process.platform === "win32" ? path.replace(/[\\:]/g, "/") : path);
}

/** The folders that hold these paths, at any depth, each before those inside it. */
export function foldersOf(paths: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  const addParent = (path: string): void => {
    const parent = path.slice(0, Math.max(path.lastIndexOf("/"), 0));
    if (parent === "" || folders.has(parent)) return;
    addParent(parent);
    folders.add(parent);
  };
  for (const path of paths) addParent(path);
  return folders;
}
