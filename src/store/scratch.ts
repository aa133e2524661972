import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode } from "../diagnostics/index.js";
import { removeIfEmpty } from "./disk.js";
import { fateOf, type Owner, ownedName, ownerOf } from "./owner.js";

const TEMPORARY = ".agc-tmp-";

/** A hidden folder beside the destination, where files are written whole before they are renamed into place. */
export class Scratch {
  protected readonly path: string;
  /** The outermost folder that had to be made for it. */
  private readonly made: string | undefined;
  private names = 0;

  constructor(
    private readonly parent: string,
    private readonly prefix = TEMPORARY,
  ) {
    this.path = join(parent, ownedName(prefix));
    this.made = mkdirSync(this.path, { recursive: true });
  }

  /** A path in it that is not yet taken. */
  newPath(): string {
    return join(this.path, `${this.names++}`);
  }

  /** The folders of its kind beside it. */
  siblings(): { path: string; owner: Owner }[] {
    return readdirSync(this.parent).flatMap((name) => {
      const owner = ownerOf(name, this.prefix);
      return owner && name !== basename(this.path) ? [{ path: join(this.parent, name), owner }] : [];
    });
  }

  /**
   * Takes over a sibling, to be removed with this folder. Should its owner live after all, it finds its files gone at
   * one stroke, and can put none of them in place.
   */
  swallow(sibling: string): void {
    try {
      renameSync(sibling, this.newPath());
    } catch (error) {
      // Someone else was quicker, or it is another user's.
      if (!["ENOENT", "EACCES", "EPERM"].includes(errorCode(error) ?? "")) throw error;
    }
  }

  /** Takes over the siblings that killed runs have left. */
  swept(): this {
    for (const { path, owner } of this.siblings()) if (fateOf(owner) === "dead") this.swallow(path);
    return this;
  }

  /** Removes it, and the folders made for it if they stayed empty. */
  remove(): void {
    try {
      rmSync(this.path, { recursive: true, force: true });
      const shortest = this.made?.length ?? Infinity;
      for (let folder = this.parent; folder.length >= shortest; folder = dirname(folder)) removeIfEmpty(folder);
    } catch {
      // The work is done or has its own error to tell, and the next run clears away what is left.
    }
  }
}

/** Runs `work` with a scratch folder in `parent`, an absolute path, and clears away those of killed runs. */
export function withScratch<T>(parent: string, work: (scratch: Scratch) => T): T {
  const scratch = new Scratch(parent);
  try {
    return work(scratch.swept());
  } finally {
    scratch.remove();
  }
}

/** Whether a folder is missing or empty, but for what a killed run left in it. */
export function holdsNothing(folder: string): boolean {
  return !existsSync(folder) || readdirSync(folder).every((name) => ownerOf(name, TEMPORARY) !== undefined);
}
