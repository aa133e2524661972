// The `yaml` package reads YAML 1.2, and forgives some mistakes. Most tools read with libyaml or a port of it. Where
// the two would read different data, or 1.2 would drop text, that is an error. Where 1.2 reads what was surely meant
// and libyaml refuses it, a source file is read, and an output gets a warning.

import { hexEscape } from "../print.js";
import type { YamlReading } from "./reading.js";

/** U+0091 and U+0092 are left out: they mark the expressions of a values file. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are just what must not be there
export const CONTROL = /[\0-\b\v\f\x0e-\x1f\x7f-\x84\x86-\x90\x93-\x9f\ufffe\uffff]/;
export const MARKER = /[\x91\x92]/;
/** Line breaks in YAML 1.1, and text in 1.2. */
export const OLD_BREAK = /[\x85\u2028\u2029]/;
/** Inside quotes and between words, libyaml keeps two of those. */
const KEPT_BREAK = /(?<=[^\s\\])[\u2028\u2029]+(?=\S)/g;
const DIRECTIVE = /^%(?:YAML[ \t]+1\.[12]|TAG[ \t]+\S+[ \t]+\S+)$/;
const SURROGATE_ESCAPE = /(?<!\\)(?:\\\\)*\\(?:u|U0000)[dD][89a-fA-F]/;
const QUOTES = "put the text in quotes";

function named(char: string): string {
  return `U+${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

function escapeHint(char: string): string {
  return `delete it, or write it as ${hexEscape(char)} in double quotes`;
}

/** Refuses the characters that YAML cannot hold, and gives a text of the same length with one kind of line break. */
export function checkCharacters(text: string, shift: number, reading: YamlReading): string {
  const output = reading.kind === "output";
  const control = CONTROL.exec(text) ?? (output ? MARKER.exec(text) : null);
  if (control) {
    const [char] = control;
    reading.refuse(`a control character (${named(char)}) is not allowed`, control.index + shift, escapeHint(char));
  }
  const mark = text.search(/(?<=^|[\r\n])\ufeff/);
  if (mark >= 0) reading.refuse("a byte-order mark (U+FEFF) starts this line", mark + shift, "delete it");
  const old = output && OLD_BREAK.exec(text);
  if (old) {
    const message = `YAML with ${named(old[0])}, which only some readers take for a line break`;
    reading.doubt(message, old.index + shift, escapeHint(old[0]));
  }
  return text.replace(old ? /\r(?!\n)|[\x85\u2028\u2029]/g : /\r(?!\n)/g, "\n");
}

/** Follows the lexemes of a text. */
export class LibyamlRules {
  /** For each open bracket: whether its item has a `?`, and whether it has gone past its first line. */
  private readonly flows: { explicit: boolean; lines: number }[] = [];
  /** The type of the last lexeme that was no space. */
  private last = "newline";
  /** The same, past line breaks too. */
  private lastWord = "";
  private stream: "start" | "directives" | "document" | "ended" = "start";

  constructor(
    private readonly text: string,
    private readonly shift: number,
    private readonly reading: YamlReading,
  ) {}

  /** `indent` gives that of the innermost block list or map, or -1. */
  check(type: string, lexeme: string, at: number, indent: () => number): void {
    const old = OLD_BREAK.exec(type.endsWith("quoted-scalar") ? lexeme.replace(KEPT_BREAK, "x") : lexeme)?.[0];
    if (old) {
      const message = `only some readers take ${named(old)} for a line break`;
      this.refuse(message, at + lexeme.indexOf(old), escapeHint(old));
    }
    if (type === "space") {
      if (lexeme.includes("\t") && this.flows.length === 0) this.tab(at + lexeme.indexOf("\t"), indent);
      return;
    }
    if (type !== "newline" && type !== "comment" && type !== "byte-order-mark") this.document(type, lexeme, at);
    if (this.last === "block-scalar-header" && !["newline", "comment", "block-scalar"].includes(type)) {
      this.refuse("text cannot follow `|` or `>` on its line", at, QUOTES);
    }
    if (type === "anchor" || type === "alias") this.name(lexeme, at);
    else if (type === "tag") this.tag(lexeme, at);
    else if (type === "block-scalar") this.blockScalar(lexeme, at);
    else if (type.endsWith("quoted-scalar")) this.quoted(lexeme, at);
    this.flow(type, lexeme, at);
    this.last = type;
    if (type !== "newline") this.lastWord = type;
  }

  end(): void {
    if (this.stream === "directives") this.refuse("a `%` directive needs a `---` after it", 0, QUOTES);
  }

  private document(type: string, lexeme: string, at: number): void {
    if (type === "directive-line") {
      if (!DIRECTIVE.test(lexeme)) this.refuse("a line that starts with `%` is a directive", at, QUOTES);
      this.stream = "directives";
    } else if (type === "doc-end") {
      if (this.stream === "start") this.doubt("a `...` that ends no document", at, "delete it");
      this.stream = "ended";
    } else {
      if (this.stream === "ended" && type !== "doc-start") this.doubt("no `---` after `...`", at, "add a `---` line");
      this.stream = "document";
    }
  }

  /** A tab cannot stand where a key could start, unless it is still inside an unquoted text. */
  private tab(at: number, indent: () => number): void {
    const column = at - this.text.lastIndexOf("\n", at) - 1;
    const atStart = this.last === "newline" || this.last === "block-scalar";
    if (atStart && this.lastWord === "scalar" && column > indent()) return;
    const explicitValue = this.last === "map-value-ind" && /^ *: *$/.test(this.text.slice(at - column, at));
    if (atStart || explicitValue || this.last === "seq-item-ind" || this.last === "explicit-key-ind") {
      this.doubt("a tab as indentation", at, "use spaces");
    }
  }

  private name(lexeme: string, at: number): void {
    const [odd] = /[^\w-]/.exec(lexeme.slice(1)) ?? [];
    if (/[[{]/.test(this.text.charAt(at + lexeme.length))) this.doubt("no space after an anchor", at, "add a space");
    if (!odd) return;
    const message = `an anchor with \`${odd}\` in its name`;
    const hint = `use letters, digits, \`-\` and \`_\`; put text that starts with \`${lexeme[0]}\` in quotes`;
    // At these, libyaml ends the name and reads on.
    if (odd === ":" || odd === "?") this.refuse(message, at, hint);
    this.doubt(message, at, hint);
  }

  private tag(lexeme: string, at: number): void {
    if (lexeme.includes("#") || /[[\]{}]/.test(this.text.charAt(at + lexeme.length))) {
      this.doubt("no space after a tag", at, `add a space, or ${QUOTES}`);
    }
  }

  private quoted(lexeme: string, at: number): void {
    if (lexeme[0] === "'" && lexeme.endsWith("''") && !lexeme.slice(1).replaceAll("''", "").endsWith("'")) {
      this.refuse("missing closing 'quote", at, "inside quotes, `''` stands for one quote");
    }
    if (lexeme[0] === '"' && SURROGATE_ESCAPE.test(lexeme)) {
      this.doubt("a character escaped as two halves", at, "write it as it is: `jsonify` does, and `to_json` does not");
    }
  }

  private blockScalar(body: string, at: number): void {
    const header = this.text.slice(this.text.lastIndexOf("\n", at - 2) + 1, at);
    const indicated = /[|>][-+]?\d/.test(header);
    const [lead, margin] = /^(?: *\r?\n)*( *)[^ \r\n]/.exec(body) ?? [];
    if (lead === undefined) {
      if (indicated ? body.includes(" ") : /[|>]\+/.test(header) && body.endsWith(" ")) {
        this.refuse("readers differ on a block of text that holds only spaces", at, QUOTES);
      }
    } else if (margin === "") this.doubt("a block of text that is not indented", at, "indent it");
    else if (lead.endsWith("\t") && !indicated) {
      this.doubt("a block of text that starts with a tab", at + lead.length - 1, "give its indentation, as in `|2`");
    }
  }

  private flow(type: string, lexeme: string, at: number): void {
    const item = this.flows.at(-1);
    if (item && type === "scalar") {
      if (lexeme.startsWith("?")) this.refuse("text in brackets cannot start with `?`", at, QUOTES);
      if (/^:|:\?/.test(lexeme)) this.doubt("a `:` in unquoted text in brackets", at, QUOTES);
    }
    if (item && type === "map-value-ind") {
      if (this.last === "scalar" && /^\S:[,[\]{}]/.test(this.text.slice(at - 1, at + 2))) {
        this.doubt("no space after a key's `:`", at, "add a space");
      }
      if (item.lines > 1 && !item.explicit)
        this.doubt("a key that is not on one line with its `:`", at, "join the lines");
    }
    if (item && type === "comma") Object.assign(item, { explicit: false, lines: 0 });
    else if (item && type === "explicit-key-ind") item.explicit = true;
    else if (item && type !== "comment" && (type !== "newline" || item.lines > 0)) {
      item.lines = lexeme.includes("\n") ? 2 : Math.max(item.lines, 1);
    }
    if (type === "flow-map-start" || type === "flow-seq-start") this.flows.push({ explicit: false, lines: 0 });
    else if (type === "flow-map-end" || type === "flow-seq-end") this.flows.pop();
  }

  private refuse(message: string, at: number, hint: string): never {
    this.reading.refuse(message, at + this.shift, hint);
  }

  private doubt(what: string, at: number, hint: string): void {
    this.reading.doubt(`YAML that libyaml and many other readers refuse: ${what}`, at + this.shift, hint);
  }
}
