import { statSync } from "node:fs";

export interface Stamp {
  /** It changes when the file is written or replaced, or gets another mode. */
  readonly text: string;
  readonly changedAt: number;
  readonly isPipe: boolean;
}

export function stampOf(path: string): Stamp {
  try {
    const stats = statSync(path);
    const isPipe = !stats.isFile() && !stats.isDirectory();
    return { text: `${stats.ino} ${stats.size} ${stats.ctimeMs}`, changedAt: stats.ctimeMs, isPipe };
  } catch {
    return { text: "unreadable", changedAt: 0, isPipe: false };
  }
}
