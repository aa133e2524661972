// An environment's record is a file of lines, each a digest and then the JSON that it is of. The first line is a whole
// record. Each later one replaces some steps, and counts only after the very line that its writer had read last.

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
import { digestOf } from "../store/index.js";
import { type BuildRecord, shortDigest } from "./record.js";

/** With `follows`, it has only the steps that are new since the line of that digest. */
export interface Line extends BuildRecord {
  readonly follows?: string | undefined;
}

export interface Stored {
  readonly record: BuildRecord;
  /** The digest of its last line. There is none if the file had better be written afresh: it is long, or damaged. */
  readonly end: string | undefined;
}

const LINE_END = 0x0a;
const MOST_GROWTH = 1.25;
const DIGEST_LENGTH = 64;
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
    return bytes ? parse(bytes) : undefined;
  }

  write(lines: Iterable<Line>): void {
    const { home } = this;
    if (home === undefined) return;
    ignoringSystemErrors(() => {
      const folder = join(home, this.project);
      const isNew = mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined;
      for (const line of lines) {
        const path = this.pathOf(line.conf);
        const body = JSON.stringify(line);
        // ext4 flushes a file that replaces another. A kill or a rival may spoil this one, which its digests then tell.
        if (!line.follows) ignoringSystemErrors(() => unlinkSync(path));
        (line.follows ? appendFileSync : writeFileSync)(path, `${digestOf(body)}${body}\n`);
      }
      if (isNew) removeUnused(home);
      else utimesSync(folder, new Date(), new Date());
    });
  }

  private pathOf(confFile: string): string {
    return `${this.home}/${this.project}/${shortDigest(confFile)}`;
  }
}

function parse(bytes: Buffer): Stored | undefined {
  let record: BuildRecord | undefined;
  let last: string | undefined;
  let start = 0;
  for (let end = bytes.indexOf(LINE_END); end >= 0; end = bytes.indexOf(LINE_END, start)) {
    const body = bytes.subarray(start + DIGEST_LENGTH, end);
    const digest = digestOf(body);
    if (bytes.toString("latin1", start, start + DIGEST_LENGTH) !== digest) break;
    const line: Line = JSON.parse(body.toString());
    if (line.follows !== last) break;
    if (record) Object.assign(record.steps, line.steps);
    record ??= line;
    last = digest;
    start = end + 1;
  }
  const mayGrow = start === bytes.length && start <= (bytes.indexOf(LINE_END) + 1) * MOST_GROWTH;
  return record && { record, end: mayGrow ? last : undefined };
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
