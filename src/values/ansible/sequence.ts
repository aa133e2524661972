import { COMPAT_RULES, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { checkListLength, modulo } from "../../template/index.js";

const SHORT_FORM = /^(?:(?<start>[\dxa-f]+)-)?(?<end>[\dxa-f]+)(?:\/(?<stride>[\dxa-f]+))?(?::(?<format>.+))?$/i;
const SETTING = /^(start|end|count|stride|format)=([^"'\\]+)$/;
const INTEGER = /^([-+]?)(0+|[1-9]\d*|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;

/** The lookup `sequence`, of `[start-]end[/stride][:format]` or of settings such as `start=0 count=3`. */
export function sequence(term: string): Value[] {
  const given = SHORT_FORM.exec(term)?.groups ?? settingsIn(term);
  const [start = 1, stride = 1, end, count] = [given.start, given.stride, given.end, given.count].map(integerOf);
  if ((end === undefined) === (count === undefined)) fail("the lookup `sequence` needs either `end` or `count`");
  const { format = "%d" } = given;
  if (format.split("%").length !== 2) fail("the `format` of a sequence needs just one `%`");
  if (count === 0 || stride === 0) return [];
  // With a negative stride, Ansible's `count` overshoots in just this way.
  const last = end ?? start + (count as number) * stride - 1;
  if ((last - start) * stride < 0) fail("the `stride` of this sequence leads away from its end");
  const length = Math.floor((last - start) / stride) + 1;
  checkListLength(length);
  return Array.from({ length }, (_, index) => modulo(format, start + index * stride, COMPAT_RULES));
}

function settingsIn(term: string): Record<string, string | undefined> {
  const setting = (word: string): string[] =>
    SETTING.exec(word)?.slice(1) ??
    fail(`the lookup \`sequence\` cannot read \`${word}\``, {
      hint: "it takes `start`, `end`, `count`, `stride` and `format`, without quotes, as in `start=0 count=3`",
    });
  return Object.fromEntries(term.trim().split(/\s+/).map(setting));
}

function integerOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, sign, digits] = INTEGER.exec(text) ?? fail(`\`${text}\` is not an integer`);
  return sign === "-" ? -Number(digits) : Number(digits);
}
