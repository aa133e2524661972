// Secrets may fill the places that their placeholders hold in a reviewed build, but must not decide anything else.

import type { Files } from "../../compile/index.js";
import { placeholdersIn } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { bytesOf } from "../../diff/comparison.js";
import { visible } from "../../diff/visible.js";

export function refuseOtherPaths(reviewed: Files, made: Files): void {
  const path = [...reviewed.keys(), ...made.keys()].find((one) => reviewed.has(one) !== made.has(one));
  if (path !== undefined) refuse(`whether there is a file \`${visible(path)}\``);
}

/** `made` must have come from values that are one line each. */
export function refuseOtherLines(reviewed: Files, made: Files): void {
  for (const path of reviewed.keys()) {
    const linesIn = (files: Files): string[] =>
      Buffer.from(bytesOf(files.get(path)))
        .toString("latin1")
        .split("\n");
    const [wanted, got] = [linesIn(reviewed), linesIn(made)];
    for (let index = 0; index < Math.max(wanted.length, got.length); index++) {
      if (!fills(got[index] ?? "", wanted[index] ?? "")) refuse(`what \`${visible(path)}\` says at line ${index + 1}`);
    }
  }
}

/** Whether `line` is `pattern` with any text for each placeholder. Quotes there depend on the value, so do not count. */
function fills(line: string, pattern: string): boolean {
  if (line === pattern) return true;
  const holes = placeholdersIn(pattern).map(({ text }) => text);
  if (holes.length === 0) return false;
  const words = (text: string): string => text.replace(/[^\w\x80-\xff]/g, "");
  const parts = holes.reduce((all, hole) => all.flatMap((part) => part.split(hole)), [pattern]).map(words);
  const [first = "", last = ""] = [parts.shift(), parts.pop()];
  const text = words(line);
  let at = first.length;
  for (const part of parts) {
    const found = text.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return text.startsWith(first) && text.slice(at).endsWith(last);
}

function refuse(what: string): never {
  fail(`a secret decides ${what}, so the result is not the build that was reviewed`, {
    hint: "a placeholder is true in every `if`: keep switches, and values that may be empty, out of secrets",
  });
}
