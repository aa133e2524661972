import { addressOf, describeEdit, type Reach, type SourceEdit } from "../causes.js";
import { visible } from "../visible.js";
import type { PageCause } from "./model.js";
import { markWords } from "./words.js";

const WIDEST_IN_LIST = 120;

export function pageCause({ edit, notTraced = "" }: Reach): PageCause {
  if (!edit) return { summary: notTraced, lines: [] };
  const signed = (sign: string, lines: readonly string[]): string[] => lines.map((line) => `${sign} ${visible(line)}`);
  return {
    address: visible(addressOf(edit)),
    summary: describeEdit(edit, visible),
    words: wordsOf(edit),
    lines: [...signed("-", edit.before), ...signed("+", edit.after)],
  };
}

function wordsOf({ kind, before, after }: SourceEdit): PageCause["words"] {
  const [old = "", fresh = ""] = [before, after].map(([line = ""]) => visible(line.trim()));
  const isShort = Math.max(before.length, after.length) === 1 && Math.max(old.length, fresh.length) <= WIDEST_IN_LIST;
  if (!isShort || old === fresh || kind === "moved") return undefined;
  const marked = markWords(old, fresh);
  return marked[0].length > 1
    ? marked
    : [
        ["", old],
        ["", fresh],
      ];
}
