import { type Kind, kindAt } from "./disk.js";
import { foldersOf } from "./paths.js";

/** Finds what must go before a file can be made at a path that holds none. */
export class Obstacles {
  private spellings: Map<string, string> | undefined;

  constructor(
    private readonly folder: string,
    private readonly entries: ReadonlyMap<string, Kind>,
  ) {}

  /** A file where a folder must be, or a folder where the file must be and all that is in it. */
  before(path: string): string[] {
    for (const parent of foldersOf([path])) {
      const found = this.entryAt(parent);
      if (found === undefined) return [];
      if (this.entries.get(found) !== "folder") return [found];
    }
    const found = this.entryAt(path);
    if (found === undefined) return [];
    return [found, ...[...this.entries.keys()].filter((other) => other.startsWith(`${found}/`))];
  }

  /** On macOS and Windows, `readme` is the file that the folder lists as `README`. */
  private entryAt(path: string): string | undefined {
    if (this.entries.has(path)) return path;
    this.spellings ??= new Map([...this.entries.keys()].map((entry) => [folded(entry), entry]));
    const alike = this.spellings.get(folded(path));
    return alike !== undefined && kindAt(`${this.folder}/${path}`) ? alike : undefined;
  }
}

function folded(path: string): string {
  return path.normalize().toLowerCase();
}
