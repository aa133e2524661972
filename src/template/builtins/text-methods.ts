import { bare, isTuple, tuple, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { type Call, type Native, native } from "../callable.js";
import { Markup } from "../special-values.js";
import { asInteger, asMap, asText, isGiven, isOn, type Maybe, textIn } from "./arguments.js";
import { BraceFormat } from "./brace-format.js";
import { capitalize, foldCase, isLower, isTitle, isUpper, swapCase, title } from "./letter-case.js";
import { asSafeAs, escapesOthers, escapeUnlessSafe } from "./markup.js";
import { sameKindAs } from "./operators.js";
import {
  align,
  center,
  joinTexts,
  repeat,
  replace,
  reverseText,
  sliceText,
  split,
  splitLines,
  strip,
  textLength,
} from "./strings.js";

const SEARCH = ["sub", "start?", "end?"];

export const TEXT_METHODS: Record<string, Native> = {
  upper: method([], (text) => text.toUpperCase()),
  lower: method([], (text) => text.toLowerCase()),
  capitalize: method([], capitalize),
  title: method([], title),
  swapcase: method([], swapCase),
  casefold: method([], foldCase),

  strip: stripping("both"),
  lstrip: stripping("start"),
  rstrip: stripping("end"),
  removeprefix: method(["prefix"], (text, prefix: Value) => {
    const start = asText(prefix, "`prefix`");
    return text.startsWith(start) ? text.slice(start.length) : text;
  }),
  removesuffix: method(["suffix"], (text, suffix: Value) => {
    const end = asText(suffix, "`suffix`");
    return text.endsWith(end) ? text.slice(0, text.length - end.length) : text;
  }),

  center: padding(center),
  ljust: padding((text, width, fill) => align(text, "<", width, fill)),
  rjust: padding((text, width, fill) => align(text, ">", width, fill)),
  zfill: method(["width"], (text, width: Value) =>
    text.replace(/^[-+]?/, (sign) => sign + repeat("0", asInteger(width, "`width`") - textLength(text))),
  ),
  expandtabs: method(["tabsize?"], (text, size: Value = 8) => expandTabs(text, asInteger(size, "`tabsize`"))),

  split: splitting(split),
  rsplit: splitting((text, separator, most) =>
    split(reverseText(text), separator && reverseText(separator), most)
      .map(reverseText)
      .reverse(),
  ),
  splitlines: method(["keepends?"], (text, keepEnds: Maybe) => splitLines(text, isOn(keepEnds))),
  partition: partitioning("indexOf"),
  rpartition: partitioning("lastIndexOf"),

  startswith: affix("startsWith"),
  endswith: affix("endsWith"),
  find: finding("indexOf", () => -1),
  rfind: finding("lastIndexOf", () => -1),
  index: finding("indexOf", notFound),
  rindex: finding("lastIndexOf", notFound),
  count: method(SEARCH, (text, sub: Value, start: Maybe, end: Maybe) => {
    const sought = asText(sub, "`sub`");
    const part = stretch(text, start, end)?.part;
    return part === undefined ? 0 : sought === "" ? textLength(part) + 1 : part.split(sought).length - 1;
  }),

  isalnum: matching(() => /^[\p{L}\p{N}]+$/u),
  isalpha: matching(() => /^\p{L}+$/u),
  isascii: matching(() => /^\p{ASCII}*$/u),
  isdecimal: matching(() => /^\p{Nd}+$/u),
  // Python counts superscripts, subscripts and circled digits as digits, though not as decimal.
  isdigit: matching(() => /^[\p{Nd}²³¹⁰⁴-⁹₀-₉①-⑨⑴-⑼⒈-⒐⓪⓵-⓽⓿❶-❾➀-➈➊-➒]+$/u),
  isnumeric: matching(() => /^[\p{N}零一二三四五六七八九十百千万萬億兆]+$/u),
  isidentifier: matching(() => /^[\p{XID_Start}_]\p{XID_Continue}*$/u),
  isprintable: matching(() => /^(?: |[^\p{C}\p{Z}])*$/u),
  isspace: method([], (text) => text !== "" && strip(text) === ""),
  islower: method([], isLower),
  isupper: method([], isUpper),
  istitle: method([], isTitle),

  replace: native(
    ["self", "old", "new", "count?"],
    (call, self: Value, old: Value, fresh: Value, count: Value = -1) => {
      const [from, to] = [added(call, self, old, "`old`"), added(call, self, fresh, "`new`")];
      return asSafeAs(self, replace(call.text(self), from, to, asInteger(count, "`count`")));
    },
  ),

  join: native({ params: ["self", "iterable"], keepsSecrets: true }, (call, self: Value, items: Value) => {
    const texts = call.items(items).map((item) => added(call, self, item, "each item to join"));
    return asSafeAs(self, joinTexts(texts, call.text(self)));
  }),

  format: native(["self", "*args", "**kwargs"], format),
  format_map: native(["self", "mapping"], (call, self: Value, map: Value) =>
    format(call, self, [], asMap(map, "`mapping`")),
  ),
};

function method(params: string[], body: (text: string, ...args: never[]) => Value): Native {
  return native(["self", ...params], (call, self: Value, ...args: Value[]) => {
    const result = body(call.text(self), ...(args as never[]));
    const marked = (part: Value) => (typeof part === "string" ? asSafeAs(self, part) : part);
    return Array.isArray(result) && self instanceof Markup ? sameKindAs(result, result.map(marked)) : marked(result);
  });
}

/** The text of an argument that goes into the result. */
function added(call: Call, self: Value, argument: Value, name: string): string {
  const text = asText(argument, name);
  return escapesOthers(self, call.rules) ? escapeUnlessSafe(argument, text) : text;
}

function format(call: Call, self: Value, args: Value[], keywords: ValueMap): Value {
  return asSafeAs(self, new BraceFormat(call, args, keywords).fill(call.text(self), escapesOthers(self, call.rules)));
}

/** A pattern with Unicode classes is slow to make, so it waits for its first use. */
function matching(pattern: () => RegExp): Native {
  return method([], (text) => pattern().test(text));
}

function stripping(ends: "start" | "end" | "both"): Native {
  return method(["chars?"], (text, chars: Maybe) =>
    strip(text, ends, isGiven(chars) ? asText(chars, "`chars`") : undefined),
  );
}

function padding(pad: (text: string, width: number, fill: string) => string): Native {
  return method(["width", "fillchar?"], (text, width: Value, fillchar: Value = " ") => {
    const fill = asText(fillchar, "`fillchar`");
    return textLength(fill) === 1
      ? pad(text, asInteger(width, "`width`"), fill)
      : fail("`fillchar` must be one character");
  });
}

function splitting(cut: typeof split): Native {
  const usual = method(["sep?", "maxsplit?"], (text, separator: Maybe, most: Value = -1) =>
    cut(text, isGiven(separator) ? asText(separator, "`sep`") : undefined, asInteger(most, "`maxsplit`")),
  );
  return native(usual.agc, (call, self: Value, separator: Maybe, most: Maybe) => {
    const parts = usual(call, self, separator, most);
    // Python gives back the very object if it is shorter than the separator, and `type_debug` names its class.
    const text = call.rules.library === "ansible" && isGiven(separator) ? textIn(self) : undefined;
    return text !== undefined && textLength(text) < textLength(call.text(separator as Value)) ? [self] : parts;
  });
}

function partitioning(search: "indexOf" | "lastIndexOf"): Native {
  return method(["sep"], (text, sep: Value) => {
    const separator = asText(sep, "`sep`") || fail("the separator cannot be empty");
    const at = text[search](separator);
    if (at >= 0) return tuple([text.slice(0, at), separator, text.slice(at + separator.length)]);
    return tuple(search === "indexOf" ? [text, "", ""] : ["", "", text]);
  });
}

/** The part of the text that a search looks at, unless its bounds cross. */
function stretch(text: string, start: Maybe, end: Maybe): { from: number; part: string } | undefined {
  if (start === undefined && end === undefined) return { from: 0, part: text };
  const length = textLength(text);
  const place = (index: number): number => (index < 0 ? Math.max(index + length, 0) : index);
  const from = isGiven(start) ? place(asInteger(start, "`start`")) : 0;
  const to = isGiven(end) ? Math.min(place(asInteger(end, "`end`")), length) : length;
  return from > to ? undefined : { from, part: sliceText(text, from, to) };
}

function affix(has: "startsWith" | "endsWith"): Native {
  return method(SEARCH, (text, sub: Value, start: Maybe, end: Maybe) => {
    const part = stretch(text, start, end)?.part;
    const inner = bare(sub);
    const choices = isTuple(inner) ? inner : [sub];
    return choices.some((choice) => {
      const sought = asText(choice, "what is looked for");
      return part?.[has](sought);
    });
  });
}

function finding(search: "indexOf" | "lastIndexOf", missing: () => number): Native {
  return method(SEARCH, (text, sub: Value, start: Maybe, end: Maybe) => {
    const sought = asText(sub, "`sub`");
    const within = stretch(text, start, end);
    const at = within?.part[search](sought) ?? -1;
    return within && at >= 0 ? within.from + textLength(within.part.slice(0, at)) : missing();
  });
}

function notFound(): never {
  return fail("the text does not hold what is looked for", { hint: "`find` gives -1 instead" });
}

function expandTabs(text: string, size: number): string {
  const cells = text.split("\t").map((cell, index, all) => {
    if (index === all.length - 1 || size <= 0) return cell;
    const onLine = cell.slice(Math.max(cell.lastIndexOf("\n"), cell.lastIndexOf("\r")) + 1);
    return cell + repeat(" ", size - (textLength(onLine) % size));
  });
  return joinTexts(cells, "");
}
