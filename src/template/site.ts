import { fail, type Note, type Place } from "../diagnostics/index.js";
import type { TemplateFile } from "./file.js";

/** A spot in a template. Generated code hands one to whatever may fail there. */
export interface Site {
  readonly file: TemplateFile;
  readonly at: number;
}

/** The includes, imports and calls that led to what is running, innermost first. */
export interface Trail {
  readonly message: string;
  readonly site: Site;
  readonly outer: Trail | undefined;
  readonly depth: number;
}

export function placeOf({ file, at }: Site): Place {
  return file.source.place(at);
}

/** A recursion passes one spot many times, and is noted once. */
export function notesOf(trail: Trail | undefined): Note[] {
  const steps = new Map<Site, string>();
  for (let step = trail; step; step = step.outer) steps.set(step.site, step.message);
  return Array.from(steps, ([site, message]) => ({ message, place: placeOf(site) }));
}

/** How an expression of Go's templates (Helm, Prometheus) or a CloudFormation reference starts. */
const FOREIGN_START = /^\{\{-?\s*(?:[.$][A-Za-z]|resolve:)/;

/** `${{ }}` is most likely meant for GitHub Actions or the like, and not for agc. */
export function foreignBracesHint({ file, at }: Site): string | undefined {
  const { text } = file.source;
  const open = text.lastIndexOf("{{", at);
  if (open < 0 || file.syntax.delimiters.variable[0] !== "{{" || text.slice(open, at).includes("}}")) return undefined;
  const braces =
    text[open - 1] === "$" ? "${{ }}" : FOREIGN_START.test(text.slice(open, open + 40)) ? "{{ }}" : undefined;
  return (
    braces &&
    `if \`${braces}\` is meant for another program, put it between \`{% raw %}\` and \`{% endraw %}\`, or set other \`delimiters\``
  );
}

export function failAt(site: Site, message: string, hint?: string): never {
  return fail(message, { place: placeOf(site), hint: foreignBracesHint(site) ?? hint });
}
