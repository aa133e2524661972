/** One name in a suffix: an environment, a dash-prefix of one, or a label. */
export interface Term {
  readonly name: string;
  readonly negated: boolean;
}

/** Terms that must all hold. A suffix is one or more of these, of which any one must. */
export type Alternative = readonly Term[];

/** `prod-eu-1` gives `prod`, `prod-eu` and `prod-eu-1`: the suffixes that it takes, least specific first. */
export function dashPrefixes(name: string): string[] {
  const parts = name.split("-");
  return parts.map((_, index) => parts.slice(0, index + 1).join("-"));
}

/** Reads `prod+eu,!uat`. An environment may have `+` or `!` in its name, so a name that `isKnown` is taken whole. */
export function parseSuffix(suffix: string, isKnown: (name: string) => boolean): Alternative[] {
  const term = (text: string): Term => {
    const negated = text.startsWith("!") && !isKnown(text);
    return { name: negated ? text.slice(1).trim() : text, negated };
  };
  return suffix.split(",").map((written) => {
    const text = written.trim();
    return (!text.includes("+") || isKnown(text) ? [text] : text.split("+")).map((part) => term(part.trim()));
  });
}

/** `names` are an environment's dash-prefixes and labels. */
export function holds(alternative: Alternative, names: readonly string[]): boolean {
  return alternative.every(({ name, negated }) => names.includes(name) !== negated);
}

export function alternativeText(alternative: Alternative): string {
  return alternative.map(({ name, negated }) => (negated ? `!${name}` : name)).join("+");
}
