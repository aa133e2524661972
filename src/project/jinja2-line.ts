import { hadByteOrderMark, isTrue, type Value } from "../data/index.js";
import { didYouMean, fail, type Source } from "../diagnostics/index.js";
import type { Syntax } from "../template/index.js";
import { pythonLiteral } from "../template/syntax/python-literal.js";
import type { SyntaxSettings } from "./settings.js";

const MARK = "#jinja2:";
const SWITCHES = {
  trim_blocks: "trimBlocks",
  lstrip_blocks: "lstripBlocks",
  keep_trailing_newline: "keepTrailingNewline",
} as const;
const DELIMITER = /^(variable|block|comment)_(start|end)_string$/;

/** Ansible's first line `#jinja2: key: value, key: value`, whose values are Python's literals. */
export function readJinja2Line(source: Source, usual: Syntax): { end: number; syntax: SyntaxSettings } | undefined {
  const { text } = source;
  if (!text.startsWith(MARK) || hadByteOrderMark(source)) return undefined;
  const place = source.place(0);
  const end = text.indexOf("\n") + 1 || fail("a `#jinja2:` line must have a line end", { place });
  const switches: Record<string, boolean> = {};
  const delimiters = { ...usual.delimiters };
  let newlineSequence: string | undefined;
  for (const pair of text.slice(MARK.length, end).split(",")) {
    const [, key = "", written = ""] = /^\s*([^:]*?)\s*:(.*)$/s.exec(pair) ?? [];
    const value: Value | undefined = pythonLiteral(written.trim());
    if (value === undefined) {
      fail("a `#jinja2:` line holds `key: value` pairs", { place, hint: "for example `#jinja2: trim_blocks: False`" });
    }
    const [, kind, side] = DELIMITER.exec(key) ?? [];
    if (Object.hasOwn(SWITCHES, key)) switches[SWITCHES[key as keyof typeof SWITCHES]] = isTrue(value);
    else if (kind && typeof value === "string" && value !== "") {
      const [open, close] = delimiters[kind as keyof typeof delimiters];
      delimiters[kind as keyof typeof delimiters] = side === "start" ? [value, close] : [open, value];
    } else if (key === "newline_sequence" && typeof value === "string" && /^(?:\r\n?|\n)$/.test(value)) {
      newlineSequence = value;
    } else {
      fail(`this setting of \`${key}\` is not supported in a \`#jinja2:\` line`, {
        place,
        hint: didYouMean(key, Object.keys(SWITCHES)),
      });
    }
  }
  return { end, syntax: { ...switches, delimiters, newlineSequence } };
}
