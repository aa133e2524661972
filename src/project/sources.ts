import {
  closeSync,
  type Dirent,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
import { delimiter, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { compareText, DATA_EXTENSIONS, decode } from "../data/index.js";
import { AgcError, errorCode, fail, LIMITS, messageOf, overLimit, type Source } from "../diagnostics/index.js";

export type EntryKind = "file" | "folder";

export interface SourceFile {
  readonly bytes: Uint8Array;
  readonly executable: boolean;
}

/** The ways in which a compile can depend on the world. Each but `code` is a method of `Sources`; `data` is `findData`. */
export type InputKind = "file" | "list" | "kind" | "data" | "follow" | "program" | "code";

/** What editors and file managers leave beside a file. Git mostly ignores it, so a clone would build without it. */
const EDITOR_FILE = /^(?:\.DS_Store|Thumbs\.db|\..+\.sw[m-p]|\.#.+|#.+#|.+~)$/;

/** Whether `path` is `folder` or lies below it. Both are absolute. */
export function isInside(path: string, folder: string): boolean {
  if (path.startsWith(folder + sep)) return true;
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/**
 * A project's files. Each is read once, however many environments use it, and none outside the allowed folders,
 * wherever a link points. Paths are relative to the root, with `/`, and are also the names in messages.
 */
export class Sources {
  /** Told of all that is asked for, however often. */
  observer: ((kind: InputKind, name: string) => void) | undefined = undefined;
  private readonly listings = new Map<string, ReadonlyMap<string, EntryKind>>();
  private readonly files = new Map<string, SourceFile>();
  private readonly texts = new Map<string, Source>();
  private readonly followed = new Map<string, string>();
  private readonly dataFiles = new Map<string, string | undefined>();
  /** The entries of listed folders that are no links. */
  private readonly unlinked = new Set<string>();
  private readonly allowed: string[];

  /** `root` must be a real path. `replaced` stands in for the disk: files by their real paths, `undefined` for none. */
  constructor(
    readonly root: string,
    private readonly replaced: ReadonlyMap<string, SourceFile | undefined> = new Map(),
  ) {
    this.allowed = [root];
  }

  /** Lets a file or folder that the user named be read, even outside the root, and gives its path. */
  allow(name: string): string {
    const absolute = resolve(this.root, name);
    this.allowed.push(absolute, realPath(absolute) ?? absolute);
    return this.pathOf(absolute);
  }

  pathOf(absolute: string): string {
    return relative(this.root, absolute).replaceAll(sep, "/") || ".";
  }

  absolute(path: string): string {
    return resolve(this.root, path);
  }

  /** Whether `path` stays in the allowed folders by its spelling alone. Reading also checks its links. */
  mayRead(path: string): boolean {
    const absolute = this.absolute(path);
    return this.allowed.some((folder) => isInside(absolute, folder));
  }

  /** A folder's entries in code-point order, less editors' own files. There are none if it is missing. */
  list(folder: string): ReadonlyMap<string, EntryKind> {
    this.observer?.("list", folder);
    return this.listing(folder);
  }

  private listing(folder: string): ReadonlyMap<string, EntryKind> {
    let listing = this.listings.get(folder);
    if (!listing) {
      const entries = new Map(this.readFolder(folder).map((entry) => [entry.name, this.kindOf(folder, entry)]));
      if (this.replaced.size > 0) this.replaceIn(folder, entries);
      listing = new Map([...entries].filter(([name]) => !EDITOR_FILE.test(name)).sort(([a], [b]) => compareText(a, b)));
      this.listings.set(folder, listing);
    }
    return listing;
  }

  /** As in git, a folder comes with its first file and goes with its last. */
  private replaceIn(folder: string, entries: Map<string, EntryKind>): void {
    const start = this.follow(folder) + sep;
    for (const [path, file] of this.replaced) {
      if (!path.startsWith(start)) continue;
      const [name = "", below] = path.slice(start.length).split(sep);
      const kind = below === undefined ? "file" : "folder";
      if (file) entries.set(name, kind);
      else if (entries.get(name) === kind && (kind === "file" || this.listing(posix.join(folder, name)).size === 0))
        entries.delete(name);
    }
  }

  /** Goes by the listing, so letter case counts on every file system. */
  kind(path: string): EntryKind | undefined {
    this.observer?.("kind", path);
    return this.listing(posix.dirname(path)).get(posix.basename(path));
  }

  /** The data file `stem.yaml` in a folder, under whichever ending it has. */
  findData(folder: string, stem: string): string | undefined {
    const start = `${folder}/${stem}`;
    this.observer?.("data", start);
    if (!this.dataFiles.has(start)) this.dataFiles.set(start, this.searchData(folder, stem));
    return this.dataFiles.get(start);
  }

  private searchData(folder: string, stem: string): string | undefined {
    const listing = this.listing(folder);
    const names = DATA_EXTENSIONS.map((ending) => stem + ending).filter((name) => listing.get(name) === "file");
    const [first, second] = names.map((name) => posix.join(folder, name));
    if (second)
      fail(`\`${first}\` and \`${second}\` are two spellings of one file`, {
        place: { file: second },
        hint: "keep one of them",
      });
    return first;
  }

  /** A file to copy. */
  file(path: string): SourceFile {
    return this.read(path, "outputBytes");
  }

  /** Of a file that has been read. */
  isExecutable(path: string): boolean {
    return this.files.get(path)?.executable ?? false;
  }

  /** A file to read as text. */
  text(path: string): Source {
    this.observer?.("file", path);
    let source = this.texts.get(path);
    if (!source) {
      source = decode(path, this.read(path, "sourceBytes").bytes);
      this.texts.set(path, source);
    }
    return source;
  }

  /** Whether a path stays in the allowed folders when its links are followed. */
  staysInside(path: string): boolean {
    return this.mayRead(this.follow(path));
  }

  /** Where a path really is. It is an error if a link takes it out of the project. */
  locate(path: string): string {
    const real = this.follow(path);
    if (this.mayRead(real)) return real;
    return fail("this leads outside the project", {
      place: { file: path },
      hint: "copy it into the project, or list the folder that it lies in under `templates.includePaths`",
    });
  }

  /** For a cache: runs `work` now, and gives what gives its result, and tells the observer again all that it asked. */
  remember<T>(work: () => T): () => T {
    const { observer } = this;
    const asked: [InputKind, string][] = [];
    this.observer = (...question) => asked.push(question);
    try {
      const result = work();
      return () => {
        if (this.observer) for (const question of asked) this.observer(question[0], question[1]);
        return result;
      };
    } finally {
      this.observer = observer;
      for (const question of asked) observer?.(...question);
    }
  }

  /** The path of a program on the PATH that a compile is about to run. */
  program(name: string): string | undefined {
    this.observer?.("program", name);
    const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => resolve(folder, name));
    return candidates.find((path) => {
      const stats = realPath(path) === undefined ? undefined : statSync(path);
      return stats?.isFile() && (stats.mode & 0o111) !== 0;
    });
  }

  /** All that has been read and listed, and an empty `Sources` with which to look at the same things again. */
  seen() {
    const again = new Sources(this.root);
    again.allowed.push(...this.allowed);
    return { files: new Map(this.files), listings: new Map(this.listings), again };
  }

  /** Drops what was read of a file, as it has been edited. */
  forget(path: string): void {
    this.files.delete(path);
    this.texts.delete(path);
    this.followed.delete(path);
    this.unlinked.delete(path);
  }

  /** A pipe, as from `<(…)`, has no real path, and a broken link fails when it is opened. */
  follow(path: string): string {
    this.observer?.("follow", path);
    return this.realPathOf(path);
  }

  private realPathOf(path: string): string {
    let real = this.followed.get(path);
    if (real === undefined) {
      // The system would look at each folder on the way again.
      real = this.unlinked.has(path)
        ? join(this.realPathOf(posix.dirname(path)), posix.basename(path))
        : (realPath(this.absolute(path)) ?? this.absolute(path));
      this.followed.set(path, real);
    }
    return real;
  }

  private read(path: string, limit: "sourceBytes" | "outputBytes"): SourceFile {
    this.observer?.("file", path);
    const known = this.files.get(path);
    if (known) return known.bytes.length > LIMITS[limit] ? overLimit(limit, { file: path }) : known;
    if (this.replaced.size > 0 && this.replaced.has(this.locate(path))) {
      const file = this.replaced.get(this.locate(path));
      if (!file) throw unreadable(path, { code: "ENOENT" });
      this.files.set(path, file);
      return file;
    }
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.locate(path), "r");
      const { size, mode } = fstatSync(descriptor);
      if (size > LIMITS[limit]) overLimit(limit, { file: path });
      const file = { bytes: readWhole(descriptor, size), executable: (mode & 0o100) !== 0 };
      this.files.set(path, file);
      return file;
    } catch (error) {
      throw error instanceof AgcError ? error : unreadable(path, error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  private readFolder(folder: string): Dirent[] {
    try {
      const entries = readdirSync(this.absolute(folder), { withFileTypes: true });
      const start = folder === "." || folder === "" ? "" : `${folder}/`;
      for (const entry of entries) if (!entry.isSymbolicLink()) this.unlinked.add(start + entry.name);
      return entries.filter((entry) => entry.isFile() || entry.isDirectory() || entry.isSymbolicLink());
    } catch (error) {
      if (["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"].includes(errorCode(error) ?? "")) return [];
      throw unreadable(folder, error);
    }
  }

  private kindOf(folder: string, entry: Dirent): EntryKind {
    const target = entry.isSymbolicLink() ? realPath(resolve(this.root, folder, entry.name)) : undefined;
    return (target === undefined ? entry : statSync(target)).isDirectory() ? "folder" : "file";
  }
}

/** `readFileSync` would ask for the size again. A pipe has none, and a file may have grown. */
function readWhole(descriptor: number, size: number): Uint8Array {
  if (size === 0) return readFileSync(descriptor);
  const bytes = Buffer.allocUnsafe(size + 1);
  const got = readSync(descriptor, bytes);
  return got === size ? bytes.subarray(0, got) : Buffer.concat([bytes.subarray(0, got), readFileSync(descriptor)]);
}

export function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "there is no permission to read this",
  ELOOP: "this link leads back to itself",
};

function unreadable(path: string, cause: unknown): AgcError {
  const message = REASONS[errorCode(cause) ?? ""] ?? `this cannot be read: ${messageOf(cause)}`;
  return new AgcError([{ severity: "error", message, place: { file: path } }], { cause });
}
