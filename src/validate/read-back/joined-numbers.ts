// `{{ major }}.{{ minor }}` and `{{ host }}:{{ target }}`: each value is harmless, but YAML reads `1.10` as 1.1, and
// YAML 1.1 reads `22:22` as 1342, and `0{{ zip }}` as an octal number.

const RESPELLED = String.raw`\d+(?:\.\d*[1-9]0+|(?::[0-5]?\d)+)`;
const WHOLE = new RegExp(`^${RESPELLED}$`);
const asValue = (number: string): RegExp => new RegExp(String.raw`[ [,](${number})(?=[ \t]*(?:$|[#,\]}]))`, "gm");
const AS_VALUE = asValue(RESPELLED);
/** Permissions are meant to be octal. */
const ALSO_WITH_ZERO = asValue(String.raw`${RESPELLED}|(?<!(?:[Mm]ode|[Mm]ask|[Pp]erm\w{0,7}): )0\d+`);

/** Whether a YAML reader takes this for a number that is spelled otherwise, which is seldom meant. */
export function isRespelled(text: string): boolean {
  return WHOLE.test(text);
}

/** A quick look, which most outputs do not pass. */
export function mayRespell(output: string): boolean {
  return /\d[.:]\d/.test(output);
}

/** Each such text that may be a whole value of a YAML output. `0644` is too common to look for in every build. */
export function respelledIn(output: string, withZero = false): { start: number; text: string }[] {
  return Array.from(output.matchAll(withZero ? ALSO_WITH_ZERO : AS_VALUE), (found) => ({
    start: found.index + 1,
    text: found[1] as string,
  }));
}
