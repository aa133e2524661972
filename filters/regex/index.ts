import { tuple, type Value } from "../../src/data/index.js";
import { fail } from "../../src/diagnostics/index.js";
import {
  asChoice,
  asInteger,
  asText,
  type Call,
  isOn,
  type Maybe,
  type Native,
  native,
} from "../../src/template/index.js";
import { compilePattern, type Match, type Pattern } from "./pattern.js";

const FLAGS = ["ignorecase?", "multiline?"];
const SPECIAL = { python: /[()[\]{}?*+\-|^$\\.&~# \t-\r]/g, posix_basic: /[\].[^$*\\]/g };

export const REGEX_FILTERS: Record<string, Native> = {
  regex_replace: native(["value", "pattern?", "replacement?", ...FLAGS, "count?", "mandatory_count?"], replace),
  regex_search: native(["value", "regex", "*groups", ...FLAGS], search),
  regex_findall: native(["value", "regex", "multiline?", "ignorecase?"], findAll),

  regex_escape: native(["value", "re_type?"], (call, value: Value, type: Value = "python") =>
    call.text(value).replace(SPECIAL[asChoice(type, "`re_type`", ["python", "posix_basic"])], "\\$&"),
  ),
};

export const REGEX_TESTS: Record<string, Native> = {
  match: test((match) => match?.index === 0),
  search: test((match) => match !== null),
  regex: native(
    ["value", "pattern?", ...FLAGS, "match_type?"],
    (
      call,
      value: Value,
      source: Value = "",
      ignoreCase: Value = false,
      lines: Value = false,
      type: Value = "search",
    ) => {
      const way = asChoice(type, "`match_type`", ["search", "match", "fullmatch"]);
      const [, flags, rest] = /^((?:\(\?[a-z]+\))*)(.*)$/s.exec(asText(source, "the regular expression")) ?? [];
      const whole = way === "fullmatch" ? `${flags}(?:${rest}${flags?.includes("x") ? "\n" : ""})\\Z` : source;
      return call.test(way === "search" ? way : "match", [value, whole, ignoreCase, lines]);
    },
  ),
};

function patternOf(source: Maybe, ignoreCase: Maybe, multiline: Maybe): Pattern {
  const text = source === undefined ? "" : asText(source, "the regular expression");
  return compilePattern(text, (isOn(ignoreCase) ? "i" : "") + (isOn(multiline) ? "m" : ""));
}

function test(passes: (match: Match | null) => boolean): Native {
  return native(["value", "pattern?", ...FLAGS], (call, value: Value, source: Maybe, ignoreCase: Maybe, lines: Maybe) =>
    passes(patternOf(source, ignoreCase, lines).search(call.text(value))),
  );
}

function replace(call: Call, value: Value, source: Maybe, replacement: Value = "", ...options: Maybe[]): Value {
  const [ignoreCase, multiline, most = 0, mandatory = 0] = options;
  const pattern = patternOf(source, ignoreCase, multiline);
  const { text, count } = pattern.replace(call.text(value), call.text(replacement), asInteger(most, "`count`"));
  const wanted = asInteger(mandatory, "`mandatory_count`");
  return wanted === 0 || wanted === count
    ? text
    : fail(`there were ${count} matches, and \`mandatory_count\` is ${wanted}`);
}

function search(call: Call, value: Value, source: Value, wanted: Value[], ignoreCase: Maybe, multiline: Maybe): Value {
  const pattern = patternOf(source, ignoreCase, multiline);
  const groups = wanted.map((group) => {
    const [, digits, name] = /^\\(?:(\d+)|g<(.+)>)/.exec(asText(group, "a group")) ?? [];
    return pattern.groupNumber(digits ?? name ?? fail("a group is written `'\\\\1'` or `'\\\\g<name>'`"));
  });
  const match = pattern.search(call.text(value));
  if (!match) return null;
  return groups.length === 0 ? match[0] : groups.map((group) => pattern.group(match, group) ?? null);
}

function findAll(call: Call, value: Value, source: Value, multiline: Maybe, ignoreCase: Maybe): Value {
  const pattern = patternOf(source, ignoreCase, multiline);
  return Array.from(pattern.all(call.text(value)), (match) => {
    const groups = Array.from({ length: pattern.groups }, (_, index) => pattern.group(match, index + 1) ?? "");
    return groups.length > 1 ? tuple(groups) : (groups[0] ?? match[0]);
  });
}
