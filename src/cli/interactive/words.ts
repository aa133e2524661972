import { fail } from "../../index.js";

const WORD = /(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+|\S/gs;
const QUOTED = /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs;

/** The words of a line, by a shell's rules for quotes and backslashes. Nothing is expanded. */
export function splitWords(line: string): string[] {
  return (line.match(WORD) ?? []).map((word) => {
    if (/^['"\\]$/.test(word)) fail(word === "\\" ? "the line ends in a backslash" : `a ${word} is not closed`);
    return word.replace(QUOTED, (_, one, single, double) => one ?? single ?? double.replace(/\\(["\\$`])/g, "$1"));
  });
}
