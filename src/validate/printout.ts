// What a validator has printed, as complaints about lines of the files that it was given.

export interface Complaint {
  readonly path: string;
  readonly line: number;
  readonly column: number | undefined;
  /** One line, without what differs between environments: the place, an echo of the file's line, the time. */
  readonly summary: string;
  /** All that is printed about it, if that says more. */
  readonly details: readonly string[];
}

interface Mention {
  readonly path: string;
  readonly line: number | undefined;
  readonly column: number | undefined;
  /** What else the printed line says. */
  readonly rest: string;
}

/** `a.sh:3:7`, `a.sh(3,7)`, `In a.sh line 3`, `File "a.py", line 3` and the like, after the path. */
const POSITION = /^["'`]?(?::|\(|[,:]? (?:at |on )?line:? )(\d+)(?:(?::|, ?| ?,? col(?:umn)?:? )(\d+))?\)?[:,]?/;
const BEFORE_PATH = /(?:\b(?:[Ii]n|File|at|on) )?["'`]?(?:\.\/)?$/;
/** Under a line that names the file, yamllint and ESLint print `3:7`, and cfn-guard `[L:2,C:6]`, counted from 0. */
const UNDER_PATH = [
  { pattern: /^\s+(\d+):(\d+)\s/, first: 1 },
  { pattern: /(?<=Path\s*=\s*\/\S*)\[L:(\d+),C:(\d+)\]/, first: 0 },
];
/** A log's time and process, and the carets under an echoed line. */
const NOISE = /^\d{4}[-/]\d\d[-/]\d\d[ T][\d:.]+Z?|\b\d+#\d+:|^\s*[\^~][-^~]*(?=\s|$)/g;

export class Printout {
  readonly lines: readonly string[];
  private readonly mentions: (Mention | undefined)[] = [];

  constructor(
    printed: string,
    paths: Iterable<string>,
    private readonly lineOf: (path: string, line: number) => string | undefined,
  ) {
    this.lines = printed.split(/\r?\n/).filter((line) => line.trim() !== "");
    const named = [...paths].filter((path) => printed.includes(path));
    let last: Mention | undefined;
    for (const line of this.lines) {
      const mention = mentionIn(line, named) ?? (last && positionIn(line, last));
      this.mentions.push(mention);
      last = mention ?? last;
    }
  }

  /** The first file that it names. */
  get path(): string | undefined {
    return this.mentions.find(Boolean)?.path;
  }

  /** One for each place that is named, with what is printed from there up to the next. */
  complaints(): Complaint[] {
    const { lines, mentions } = this;
    const starts = mentions.flatMap((mention, index) => (mention?.line === undefined ? [] : index));
    // Some programs say what is wrong on the lines above the place, and then the last line is a place alone.
    const saysFirst = starts[0] !== 0 && starts.at(-1) === lines.length - 1 && mentions.at(-1)?.rest === "";
    return starts.map((start, index) => {
      const { path, line = 1, column } = mentions[start] as Mention;
      const after = (starts[index - 1] ?? -1) + 1;
      const [from, to] = saysFirst ? [after, start + 1] : [start, starts[index + 1]];
      const echo = this.lineOf(path, line)?.trim();
      const said = lines
        .slice(from, to)
        .map((text, at) => (from + at === start ? (mentions[start] as Mention).rest : text))
        .map((text) => (text.trim() === echo ? "" : text.replace(NOISE, "").replace(/\s+/g, " ").trim()))
        .filter(Boolean);
      const details = lines.slice(index === 0 ? 0 : from, to);
      return { path, line, column, summary: said[0] ?? "", details: said.length > 1 ? details : [] };
    });
  }
}

function mentionIn(line: string, paths: readonly string[]): Mention | undefined {
  const found = paths.flatMap((path) => {
    const at = line.indexOf(path);
    const [before, after] = [line.slice(0, at), line.slice(at + path.length)];
    if (at < 0 || /(?:[\w.-]|[\w-]\/)$/.test(before) || /^[\w/-]|^\.\w/.test(after)) return [];
    const [position = "", row, column] = POSITION.exec(after) ?? [];
    const rest = (before.replace(BEFORE_PATH, "") + after.slice(position.length)).trim();
    return { path, line: Number(row) || undefined, column: Number(column) || undefined, rest };
  });
  return found.find((one) => one.line !== undefined) ?? found[0];
}

/** None for a position that repeats the last. */
function positionIn(text: string, last: Mention): Mention | undefined {
  for (const { pattern, first } of UNDER_PATH) {
    const found = pattern.exec(text);
    if (!found) continue;
    const [line, column] = [Number(found[1]) + 1 - first, Number(found[2]) + 1 - first];
    if (line === last.line && column === last.column) return undefined;
    return { path: last.path, line, column, rest: text.replace(pattern, "") };
  }
  return undefined;
}
