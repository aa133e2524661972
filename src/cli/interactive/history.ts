import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { boilerplates } from "../../index.js";

export const HISTORY_SIZE = 1000;

function historyFile(): string {
  return join(boilerplates.home(), "history");
}

/** The newest line first. */
export function readHistory(): string[] {
  try {
    return readFileSync(historyFile(), "utf8").split("\n").filter(Boolean).slice(-HISTORY_SIZE).reverse();
  } catch {
    return [];
  }
}

/** A line may hold a value, so the file is for its owner only, and a line that starts with a space is left out. */
export function addToHistory(line: string): void {
  if (!/^\S/.test(line)) return;
  try {
    mkdirSync(dirname(historyFile()), { recursive: true });
    appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    // The shell is of use in a home that cannot be written, too.
  }
}
