import type { Value, ValueMap } from "../src/data/index.js";
import { didYouMean, fail } from "../src/diagnostics/index.js";
import { asChoice, asInteger, native, repeat, strip } from "../src/template/index.js";

const STYLES = {
  plain: ["", "# ", ""],
  erlang: ["", "% ", ""],
  c: ["", "// ", ""],
  cblock: ["/*", " * ", " */"],
  xml: ["<!--", " - ", "-->"],
} as const;
const OPTIONS = ["newline", "beginning", "prefix", "prefix_count", "decoration", "postfix", "postfix_count", "end"];

/** Ansible's `comment`: an opening, lines of margin above, the decorated text, lines of margin below, a closing. */
export const comment = native(
  ["text", "style?", "**options"],
  (call, value: Value, style: Value = "plain", options: ValueMap) => {
    for (const name of Array.from(options.keys(), String)) {
      if (!OPTIONS.includes(name)) fail(`\`comment\` has no argument \`${name}\``, { hint: didYouMean(name, OPTIONS) });
    }
    const text = (name: string, usual: string): string => call.text(options.get(name) ?? usual);
    const count = (name: string): number => asInteger(options.get(name) ?? 1, `\`${name}\``);

    const parts = STYLES[asChoice(style, "`style`", Object.keys(STYLES) as (keyof typeof STYLES)[])];
    const newline = text("newline", "\n");
    const [opening, decoration, closing] = [
      text("beginning", parts[0]),
      text("decoration", parts[1]),
      text("end", parts[2]),
    ];
    const margin = strip(decoration, "end");
    const prefix = text("prefix", margin);
    const above = prefix === "" || prefix === newline ? prefix : prefix + newline;
    const lines =
      decoration +
      call
        .text(value)
        .split(newline)
        .join(newline + decoration);
    return [
      opening && opening + newline,
      repeat(above, count("prefix_count")),
      lines.split(decoration + newline).join(margin + newline),
      repeat(newline + text("postfix", margin), count("postfix_count")),
      closing && newline + closing,
    ].join("");
  },
);
