import { fail } from "../../src/diagnostics/index.js";
import { checkTextLength } from "../../src/template/index.js";
import { controlCharacter, invalid } from "./characters.js";
import { Translation } from "./translate.js";

export type Match = RegExpExecArray;

const TEMPLATE_ESCAPE = /\\(?:g<([^>]*)>|(0[0-7]{0,2}|[0-3][0-7]{2})|(\d\d?)|(.?))/gs;
const MOST_KEPT = 500;
const KEPT = new Map<string, Pattern>();

/** A compiled Python regular expression. `flags` are Python's letters, such as `im`. */
export function compilePattern(source: string, flags: string): Pattern {
  const key = `${flags}/${source}`;
  const pattern = KEPT.get(key) ?? new Pattern(new Translation(source, flags));
  if (KEPT.size < MOST_KEPT) KEPT.set(key, pattern);
  return pattern;
}

export class Pattern {
  readonly groups: number;
  private readonly anywhere: RegExp;
  private readonly notEmpty: RegExp | undefined;

  constructor(private readonly translation: Translation) {
    const { source, ignoreCase, groups, mayPreferEmpty } = translation;
    const flags = ignoreCase ? "ui" : "u";
    this.groups = groups;
    try {
      this.anywhere = new RegExp(source, `${flags}g`);
    } catch {
      invalid("has a range or a count that is out of order");
    }
    this.notEmpty = mayPreferEmpty ? new RegExp(`(?=(?<rest>[^]*))(?:${source})(?!\\k<rest>)`, `${flags}y`) : undefined;
  }

  search(text: string, from = 0): Match | null {
    const match = run(this.anywhere, text, from);
    // V8 finds empty matches between the halves of a surrogate pair.
    return match && (text.codePointAt(match.index - 1) ?? 0) > 0xffff ? this.search(text, match.index + 1) : match;
  }

  /** Every match. After an empty one Python looks for a longer one at the same place, where JavaScript moves on. */
  *all(text: string): Generator<Match> {
    let match = this.search(text);
    while (match) {
      yield match;
      const end: number = match.index + match[0].length;
      if (match[0] !== "") match = this.search(text, end);
      else {
        const step = (text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1;
        match = (this.notEmpty && end < text.length && run(this.notEmpty, text, end)) || this.search(text, end + step);
      }
    }
  }

  /** The number of the group that a number or name stands for. */
  groupNumber(name: string): number {
    const group = /^\d+$/.test(name) ? Number(name) : this.translation.names.get(name);
    return group !== undefined && group <= this.groups ? group : invalid(`has no group \`${name}\``);
  }

  group(match: Match, group: number): string | undefined {
    const text = group === 0 ? match[0] : match.groups?.[`g${group}`];
    if (text === undefined && this.translation.unsure.has(group)) {
      invalid("has an optional group inside a repeat, and reading that is not supported");
    }
    return text;
  }

  /** Python's `re.sub`. A `count` of zero replaces every match. */
  replace(text: string, template: string, count: number): { text: string; count: number } {
    const parts = this.readTemplate(template);
    let result = "";
    let done = 0;
    let replaced = 0;
    for (const match of this.all(text)) {
      result += text.slice(done, match.index);
      for (const part of parts) result += typeof part === "string" ? part : (this.group(match, part) ?? "");
      checkTextLength(result.length);
      done = match.index + match[0].length;
      if (++replaced === count) break;
    }
    return { text: result + text.slice(done), count: replaced };
  }

  /** A replacement as text and the numbers of groups. */
  private readTemplate(template: string): (string | number)[] {
    const parts: (string | number)[] = [];
    let done = 0;
    for (const { 0: all, 1: name, 2: octal, 3: digits, 4: other = "", index } of template.matchAll(TEMPLATE_ESCAPE)) {
      parts.push(template.slice(done, index));
      done = index + all.length;
      const group = name ?? digits;
      if (group !== undefined) parts.push(this.groupNumber(group));
      else parts.push(octal ? String.fromCharCode(Number.parseInt(octal, 8)) : templateEscape(other));
    }
    return [...parts, template.slice(done)];
  }
}

function run(expression: RegExp, text: string, from: number): Match | null {
  expression.lastIndex = from;
  return expression.exec(text);
}

function templateEscape(character: string): string {
  if (!/^[a-z]?$/i.test(character)) return character === "\\" ? character : `\\${character}`;
  return (
    controlCharacter(character) ??
    fail("the replacement has a backslash that starts no known escape", { hint: "double it to keep it" })
  );
}
