import { blankJsonComments, isJsonFile, type Rules } from "../data/index.js";
import type { Source } from "../diagnostics/index.js";
import type { TemplateFile } from "../template/index.js";
import { Lexer } from "../template/syntax/lexer.js";

/** A `{{ }}` or a `{% %}` in a values file. */
export interface TemplateTag {
  readonly at: number;
  readonly end: number;
  /** How it changes the number of open blocks: 1 for `if`, -1 for `endif`. */
  readonly nesting: number;
}

export interface Masked {
  /** YAML that has the file's keys and values at the same offsets, and no template syntax. */
  readonly text: string;
  readonly tags: readonly TemplateTag[];
}

const OPENS_BLOCK = /^(?:if|for|macro|call|filter|block|with|autoescape)$/;

/** A file that is no template. */
export function maskPlain({ name, text }: Source): Masked {
  return { text: asYaml(name, text), tags: [] };
}

/** Each expression becomes a word, unless it is alone on its line, and statements and comments become spaces. */
export function maskTemplate(file: TemplateFile, rules: Rules): Masked {
  const { name, text } = file.source;
  const lexer = new Lexer(file, rules);
  const tags: TemplateTag[] = [];
  let masked = "";
  const blankUpTo = (end: number): void => {
    masked += text.slice(masked.length, end).replace(/[^\r\n]/g, " ");
  };
  for (let token = lexer.nextToken(); token; token = lexer.nextToken()) {
    const at = token.colno;
    blankUpTo(at);
    if (token.type === "data") {
      masked += text.slice(masked.length, at + token.value.length);
      continue;
    }
    const words: string[] = [];
    let last = lexer.nextToken();
    for (; last && !last.type.endsWith("-end") && last.type !== "mistake"; last = lexer.nextToken())
      words.push(last.value);
    if (!last || last.type === "mistake") break;
    const end = text.indexOf(last.value, last.colno) + last.value.length;
    const isExpression = token.type === "variable-start";
    tags.push({ at, end, nesting: isExpression ? 0 : nestingOf(words) });
    if (isExpression && !givesLines(text, at, end)) masked += "x".repeat(end - at);
  }
  blankUpTo(text.length);
  return { text: asYaml(name, masked), tags };
}

function nestingOf([first = "", ...rest]: readonly string[]): number {
  if (first.startsWith("end")) return -1;
  return OPENS_BLOCK.test(first) || (first === "set" && !rest.includes("=")) ? 1 : 0;
}

function givesLines(text: string, at: number, end: number): boolean {
  const restOfLine = /[ \t]*(?:#.*)?$/my;
  restOfLine.lastIndex = end;
  return text.slice(text.lastIndexOf("\n", at) + 1, at).trim() === "" && restOfLine.test(text);
}

function asYaml(name: string, text: string): string {
  return (isJsonFile(name) ? blankJsonComments(text).replaceAll("\t", " ") : text).replace(/\r(?!\n)/g, "\n");
}
