import { fail, type Source } from "../diagnostics/index.js";
import type { MapNode, Pair } from "./node.js";

const SKIPPED = /(?:\s+|#.*)*/y;
const assignment = (): RegExp => /(?:export[ \t]+)?([\p{L}_][\p{L}\d_.-]*)[ \t]*=/uy;
const PIECE = /"((?:[^"\\]|\\[\s\S])*)"|'([^']*)'|\\(['"])/g;
/** A shell's ways to put a quote inside quotes, `'it'\''s'` and `'it'"'"'s'`. Other readers differ on `'a''b'` and `"a"b`. */
const QUOTED = /[ \t]*(?=["']|\\['"]['"])((?:"(?:[^"\\]|\\[\s\S])*"(?!")|'[^']*'(?!')|\\['"])+)[ \t]*(?=#|$)/my;
/** Docker Compose's way: `'it\'s'`. */
const ESCAPED_SINGLE = /[ \t]*'((?:[^'\r\n]|(?<=\\)')*)'[ \t]*(?=#|$)/my;
/** As Node and its `dotenv` package have them. */
const BACKTICKS = /[ \t]*`([^`]*)`[ \t]*(?=#|$)/my;
const REST_OF_LINE = /.*/y;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

function unquoted(_piece: string, double?: string, single?: string, quote = ""): string {
  return double?.replace(/\\([nrt"\\$`])/g, (_, char) => ESCAPES[char] ?? char) ?? single ?? quote;
}

/** A `.env` file as a map of text. Nothing is expanded, and a line that is no assignment is an error. */
export function parseDotenv(source: Source): MapNode {
  const pairs: Pair[] = [];
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const found = pattern.exec(source.text);
    if (found) at = pattern.lastIndex;
    return found;
  };
  const value = (): string => {
    const start = at;
    const lines = (pattern: RegExp): string | undefined => take(pattern)?.[1]?.replaceAll("\r\n", "\n");
    const quoted =
      lines(QUOTED)?.replace(PIECE, unquoted) ?? lines(ESCAPED_SINGLE)?.replaceAll("\\'", "'") ?? lines(BACKTICKS);
    if (quoted !== undefined) return quoted;
    const text = (take(REST_OF_LINE)?.[0] ?? "").replace(/[ \t]#.*/, "").trim();
    if (/^["']/.test(text)) fail("this quote must close at the end of the value", { place: source.place(start) });
    return text;
  };
  for (take(SKIPPED); at < source.text.length; take(SKIPPED)) {
    const start = at;
    const name = take(assignment())?.[1] ?? fail("expected `NAME=value`", { place: source.place(at) });
    pairs.push({
      key: { kind: "scalar", style: "quoted", at: start, text: name },
      value: { kind: "scalar", style: "quoted", at, text: value() },
    });
  }
  // As in a shell, the last assignment to a name wins.
  return { kind: "map", at: 0, pairs: [...new Map(pairs.map((pair) => [pair.key.text, pair])).values()] };
}
