import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { errorCode } from "../diagnostics/index.js";
import { shortDigest } from "./record.js";
import { formatLine, type Line, parseRecord, type Stored } from "./record-text.js";

const UNUSED_MS = 30 * 24 * 60 * 60 * 1000;

/** A project's records, in the user's cache folder. No failure to read or write one is anyone's concern. */
export class Records {
  private readonly home = ignoringSystemErrors(cacheFolder);
  private readonly project: string;

  constructor(root: string) {
    this.project = shortDigest(root);
  }

  read(confFile: string): Stored | undefined {
    const bytes = ignoringSystemErrors(() => this.home && readFileSync(this.pathOf(confFile)));
    return bytes ? parseRecord(bytes) : undefined;
  }

  write(lines: Iterable<Line>, questionsOf: (answers: string) => readonly string[]): void {
    const { home } = this;
    if (home === undefined) return;
    ignoringSystemErrors(() => {
      const folder = join(home, this.project);
      const isNew = mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined;
      for (const line of lines) {
        const path = this.pathOf(line.conf);
        const text = formatLine(line, questionsOf);
        // ext4 flushes a file that replaces another. A kill or a rival may spoil this one, which its digests then tell.
        if (!line.follows) ignoringSystemErrors(() => unlinkSync(path));
        (line.follows ? appendFileSync : writeFileSync)(path, text);
      }
      if (isNew) removeUnused(home);
      else utimesSync(folder, new Date(), new Date());
    });
  }

  private pathOf(confFile: string): string {
    return `${this.home}/${this.project}/${shortDigest(confFile)}`;
  }
}

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME: chosen, HOME } = process.env;
  const cache = chosen && isAbsolute(chosen) ? chosen : join(HOME || homedir(), ".cache");
  return isAbsolute(cache) ? join(cache, "agc", "builds") : undefined;
}

function removeUnused(home: string): void {
  for (const name of readdirSync(home)) {
    const folder = join(home, name);
    if (Date.now() - statSync(folder).mtimeMs > UNUSED_MS) rmSync(folder, { recursive: true, force: true });
  }
}

export function ignoringSystemErrors<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}
