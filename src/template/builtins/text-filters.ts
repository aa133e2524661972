import { tuple, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { type Call, type Native, native } from "../callable.js";
import { Markup } from "../special-values.js";
import { asInteger, asText, isGiven, isOn, type Maybe, textIn } from "./arguments.js";
import { lengthOf } from "./containers.js";
import { capitalize } from "./letter-case.js";
import { asSafeAs } from "./markup.js";
import { add } from "./operators.js";
import { percentFormat } from "./percent-format.js";
import { pretty } from "./pretty.js";
import {
  center,
  joinTexts,
  repeat,
  replace,
  SPACE,
  sliceText,
  splitLines,
  strip,
  textLength,
  WORD,
} from "./strings.js";
import { wrap } from "./wrap.js";

const TITLE_WORD = new RegExp(`([^-${SPACE}({\\[<])([^-${SPACE}({\\[<]*)`, "gu");

export const TEXT_FILTERS: Record<string, Native> = {
  upper: changing((text) => text.toUpperCase()),
  lower: changing((text) => text.toLowerCase()),
  capitalize: changing(capitalize),

  title: native(["s"], (call, value: Value) =>
    call.text(value).replace(TITLE_WORD, (_word, first, rest) => first.toUpperCase() + rest.toLowerCase()),
  ),

  string: native({ params: ["value"], keepsSecrets: true }, (call, value: Value) => asSafeAs(value, call.text(value))),

  center: native(["value", "width?"], (call, value: Value, width: Value = 80) =>
    asSafeAs(value, center(call.text(value), asInteger(width, "`width`"))),
  ),

  trim: native(["value", "chars?"], (call, value: Value, chars: Maybe) =>
    asSafeAs(value, strip(call.text(value), "both", isGiven(chars) ? asText(chars, "`chars`") : undefined)),
  ),

  replace: native(["s", "old", "new", "count?"], (call, value: Value, old: Value, fresh: Value, count: Maybe) =>
    replace(call.text(value), call.text(old), call.text(fresh), isGiven(count) ? asInteger(count, "`count`") : -1),
  ),

  format: native(["value", "*args", "**kwargs"], (call, value: Value, args: Value[], keywords: ValueMap) => {
    if (args.length > 0 && keywords.size > 0) fail("`format` takes values in order or by name, but not both");
    return percentFormat(value, call.text(value), keywords.size > 0 ? keywords : tuple(args), call.rules);
  }),

  indent: native({ params: ["s", "width?", "first?", "blank?"], yaml: "as-its-value", keepsSecrets: true }, indent),
  truncate: native(["s", "length?", "killwords?", "end?", "leeway?"], truncate),
  wordwrap: native(["s", "width?", "break_long_words?", "wrapstring?", "break_on_hyphens?"], wordwrap),
  wordcount: native(["s"], (call, value: Value) => call.text(value).match(new RegExp(`[${WORD}]+`, "gu"))?.length ?? 0),
  pprint: native(["value"], (call, value: Value) => pretty(value, call.rules)),
};

function changing(change: (text: string) => string): Native {
  return native(["s"], (call, value: Value) => asSafeAs(value, change(call.text(value))));
}

/** The text for a filter that in Jinja2 takes nothing else. Outside `--compat` it takes what the value prints as. */
function onlyText(call: Call, value: Value): string {
  return call.rules.printing === "python" ? asText(value, "the value") : call.text(value);
}

function indent(call: Call, value: Value, width: Value = 4, first: Maybe, blank: Maybe): Value {
  const margin = textIn(width) ?? repeat(" ", asInteger(width, "`width`"));
  const evenBlank = isOn(blank);
  const lines = splitLines(`${onlyText(call, value)}\n`).map((line, index) =>
    (index === 0 ? isOn(first) : evenBlank || line !== "") ? margin + line : line,
  );
  return asSafeAs(value, joinTexts(lines, "\n"));
}

function truncate(
  call: Call,
  value: Value,
  length: Value = 255,
  kill: Maybe,
  end: Value = "...",
  leeway: Maybe,
): Value {
  const most = asInteger(length, "`length`");
  const kept = most - textLength(asText(end, "`end`"));
  const slack = isGiven(leeway) ? asInteger(leeway, "`leeway`") : 5;
  if (kept < 0) fail("`length` must be at least that of `end`");
  if (slack < 0) fail("`leeway` cannot be negative");
  const whole = call.rules.printing === "python" || value instanceof Markup ? value : call.text(value);
  if (lengthOf(whole) <= most + slack) return whole;
  const start = sliceText(onlyText(call, value), 0, kept);
  const lastSpace = isOn(kill) ? -1 : start.lastIndexOf(" ");
  return add(asSafeAs(value, lastSpace < 0 ? start : start.slice(0, lastSpace)), end, call.rules);
}

function wordwrap(call: Call, value: Value, width: Value = 79, long: Value = true, end: Maybe, hyphens: Value = true) {
  const wrapping = { width: asInteger(width, "`width`"), breakLongWords: isOn(long), breakOnHyphens: isOn(hyphens) };
  const lineEnd = isGiven(end) ? asText(end, "`wrapstring`") : (call.rules.newlineSequence ?? "\n");
  const paragraphs = splitLines(onlyText(call, value)).map((line) => joinTexts(wrap(line, wrapping), lineEnd));
  return joinTexts(paragraphs, lineEnd);
}
