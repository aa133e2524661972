import { fail, type Place, typos, type Warn } from "../../diagnostics/index.js";
import { type Alternative, alternativeText } from "../../project/suffix.js";

/** A key with a suffix, as it is written. */
export interface SuffixedKey {
  readonly stem: string;
  readonly suffix: string;
  place(): Place;
}

/** The names that a suffix may use. */
export interface KnownNames {
  /** With their dash-prefixes. */
  readonly environments: ReadonlySet<string>;
  readonly labels: ReadonlySet<string>;
}

const LITERAL = "write `@@` for a literal `@`";

/** Either of these would make a new key, and leave the one that was meant as it is. */
export function refuseStem({ stem, suffix, place }: SuffixedKey, inner: Omit<SuffixedKey, "place"> | undefined): void {
  if (stem.endsWith(" ")) {
    fail("there is a space before this `@`", { place: place(), hint: `write \`${stem.trimEnd()}@${suffix}\`` });
  }
  if (!inner) return;
  const joined = (sign: string): string => `\`${inner.stem}@${inner.suffix}${sign}${suffix}\``;
  fail("a key has only one suffix", {
    place: place(),
    hint: `write ${joined(",")} for both, ${joined("+")} for where both hold, or \`@@\` for a literal \`@\``,
  });
}

/** `prod+uat` is most likely meant as `prod,uat`. `isEnvironment` tells those names from labels. */
export function refuseImpossible(
  alternative: Alternative,
  isEnvironment: (name: string) => boolean,
  { place }: SuffixedKey,
): void {
  const text = alternativeText(alternative);
  if (alternative.length > 1 && alternative.some(({ name }) => name === "")) {
    fail(`a name is missing in \`@${text}\``, { place: place() });
  }
  const within = (name: string, outer: string): boolean =>
    name === outer || (isEnvironment(name) && name.startsWith(`${outer}-`));
  for (const { name } of alternative.filter(({ negated }) => !negated)) {
    const excludes = alternative.some((other) =>
      other.negated
        ? within(name, other.name)
        : isEnvironment(name) && isEnvironment(other.name) && !within(name, other.name) && !within(other.name, name),
    );
    if (!excludes) continue;
    fail(`\`@${text}\` can hold in no environment`, {
      place: place(),
      hint: "`+` means that all the terms hold; for any one of them, write `,`",
    });
  }
}

/** Another number is another environment (`prod-9`), but another letter is a typo. */
export function refuseTypo(name: string, { environments, labels }: KnownNames, { place }: SuffixedKey): void {
  const [, first = "", type] = /^([^:]+):(.+)$/.exec(name) ?? [];
  if (environments.has(first) || labels.has(first)) {
    fail("a suffix goes at the end of the key", { place: place(), hint: `write \`…:${type}@${first}\`` });
  }
  if (name === "" || namesWithPart(name, environments).length > 0) return;
  const digits = (text: string): string => text.replace(/\D/g, "");
  const near = [...environments, ...labels].find(
    (known) =>
      Math.abs(known.length - name.length) <= 1 &&
      (digits(known) === digits(name) || (digits(known) === "" && known.length === name.length)) &&
      typos(known.toLowerCase(), name.toLowerCase()) <= 1,
  );
  if (near === undefined) return;
  fail(`\`${name}\` is no known environment or label`, {
    place: place(),
    hint: `did you mean \`@${near}\`? If not, ${remedy(name, environments)}`,
  });
}

export function warnOfUnknown(
  name: string,
  dropped: Alternative,
  known: KnownNames,
  key: SuffixedKey,
  warn: Warn,
): void {
  warn(`\`${name}\` is no known environment, so \`${key.stem}@${alternativeText(dropped)}\` is dropped`, {
    place: key.place(),
    hint: remedy(name, known.environments),
  });
}

const MOST_NAMED = 3;

/** Listing `eu` under `environments` would end the warning, and `prod-eu` would still not take the key. */
function remedy(name: string, environments: ReadonlySet<string>): string {
  const named = namesWithPart(name, environments);
  const labelled = `add \`_labels: [${name}]\` to the confs that should take it`;
  if (named.length === 0) {
    return `${labelled}, or list it under \`environments\` in the settings if its conf is kept elsewhere, or ${LITERAL}`;
  }
  const shown = `\`${named.slice(0, MOST_NAMED).join("`, `")}\`${named.length > MOST_NAMED ? " and others" : ""}`;
  return `a suffix matches only the start of a name, so not ${shown}: ${labelled}`;
}

function namesWithPart(part: string, environments: ReadonlySet<string>): string[] {
  return [...environments].filter((name) => name.endsWith(`-${part}`));
}
