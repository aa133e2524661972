import { inheritKeySpelling, Tagged, type Value, Wrapped } from "../../data/index.js";
import { fail, type Place, slips, type Warn } from "../../diagnostics/index.js";
import { dashPrefixes } from "../../project/suffix.js";

/** The `env` of templates. It is its name, with three attributes. */
export class EnvName extends Wrapped {
  constructor(readonly value: string) {
    super();
  }

  override attribute(name: string): Value | undefined {
    const [base, ...rest] = this.value.split("-");
    return name === "name" ? this.value : name === "base" ? base : name === "suffix" ? rest.join("-") : undefined;
  }
}

/** A key split at its last single `@`, if what follows could name environments. `@@` is left in the stem. */
export function splitSuffix(key: string): { stem: string; suffix: string } | undefined {
  const at = key.replaceAll("@@", "__").lastIndexOf("@");
  const suffix = key.slice(at + 1);
  return at < 0 || suffix === "" ? undefined : { stem: key.slice(0, at), suffix };
}

/** A value with `@@` in each key that would otherwise be read back as an override. */
export function forValuesFile(value: Value): Value {
  if (value instanceof Tagged) return new Tagged(value.tag, forValuesFile(value.value));
  if (Array.isArray(value)) return value.map(forValuesFile);
  if (!(value instanceof Map)) return value;
  const escaped = (key: Value): Value =>
    typeof key === "string" && /@@|@[^.@]+$/.test(key) ? key.replaceAll("@", "@@") : key;
  return inheritKeySpelling(new Map(Array.from(value, ([key, item]) => [escaped(key), forValuesFile(item)])), value);
}

/** The rank of a suffix that is for other environments. */
export const ELSEWHERE = -1;

export interface EnvironmentOptions {
  /** Without a name, every key stays as it is written. */
  readonly name: string | undefined;
  /** Asked for only when a suffix is not this environment's, since it may take reading every conf. */
  readonly others: () => readonly string[];
  readonly unknownSuffixes: "reported" | "ordinary-keys" | "dropped";
  /** With no confs to go by, the usual names of environments count as known. */
  readonly guesses?: boolean;
  readonly warn: Warn;
}

const USUAL_NAME =
  /^(?:dev|development|local|test|testing|qa|uat|perf|stage|staging|preprod|prod|production|live)(?:-|$)/;

/** Decides what the `@` in a key means to one environment. */
export class Environment {
  readonly name: string | undefined;
  private readonly own: readonly string[];
  private all: Set<string> | undefined;

  constructor(private readonly options: EnvironmentOptions) {
    this.name = options.name;
    this.own = options.name === undefined ? [] : dashPrefixes(options.name);
  }

  /** A key, or the stem of one, with each `@@` as `@`. */
  literal(key: string): string {
    if (this.name === undefined || !key.includes("@@")) return key;
    const needless = this.options.unknownSuffixes === "ordinary-keys" && !this.isKnown(key.replace(/.*@|,.*/g, ""));
    return needless ? key : key.replaceAll("@@", "@");
  }

  /**
   * How specific a suffix is here, `ELSEWHERE`, or `undefined` if it is just part of an ordinary key. `isTopMap` is
   * whether the key holds a map at the top of its file.
   */
  rank(stem: string, suffix: string, isTopMap: boolean, place: () => Place): number | undefined {
    const { unknownSuffixes, warn } = this.options;
    if (this.name === undefined) return undefined;
    if (suffix.includes(".")) {
      if (unknownSuffixes === "reported" && this.isKnown(suffix)) {
        warn(`a suffix with a dot is no override, so \`${stem}@${suffix}\` is an ordinary key`, {
          place: place(),
          hint: "give the conf an `env` without a dot, or write `@@` for a literal `@`",
        });
      }
      return undefined;
    }
    const names = suffix.split(",").map((name) => name.trim());
    const rank = Math.max(...names.map((name) => this.own.indexOf(name))) + 1 || ELSEWHERE;
    const unknown = names.filter((name) => !this.isKnown(name));
    const noneKnown = unknown.length === names.length;
    if (unknownSuffixes === "ordinary-keys") return noneKnown ? undefined : rank;
    if (unknownSuffixes === "dropped")
      return noneKnown && stem === "" && !(isTopMap && /^[\w, -]+$/.test(suffix)) ? undefined : rank;
    for (const name of unknown) this.refuseSlip(name, place);
    if (noneKnown && stem === "") return undefined;
    if (!noneKnown) this.refuseStem(stem, suffix, place);
    for (const name of unknown) {
      warn(`\`${name}\` is no known environment, so \`${stem}@${name}\` is dropped`, {
        place: place(),
        hint: "list it under `environments` in the settings, or write `@@` for a literal `@`",
      });
    }
    return rank;
  }

  private isKnown(name: string): boolean {
    if (this.own.includes(name) || this.known().has(name)) return true;
    return this.options.guesses === true && USUAL_NAME.test(name);
  }

  private known(): Set<string> {
    this.all ??= new Set([...this.own, ...this.options.others().flatMap(dashPrefixes)]);
    return this.all;
  }

  /** Either of these would make a new key, and leave the one that was meant as it is. */
  private refuseStem(stem: string, suffix: string, place: () => Place): void {
    if (stem.endsWith(" ")) {
      fail("there is a space before this `@`", { place: place(), hint: `write \`${stem.trimEnd()}@${suffix}\`` });
    }
    const inner = splitSuffix(stem);
    if (!inner?.suffix.split(",").some((name) => this.isKnown(name.trim()))) return;
    fail("a key has only one suffix", {
      place: place(),
      hint: `write \`${inner.stem}@${inner.suffix},${suffix}\` for both, or \`@@\` for a literal \`@\``,
    });
  }

  /** Another number is another environment (`prod-9`), but another letter is a slip. */
  private refuseSlip(name: string, place: () => Place): void {
    const [, first = "", type] = /^([^:]+):(.+)$/.exec(name) ?? [];
    if (this.isKnown(first))
      fail("a suffix goes at the end of the key", { place: place(), hint: `write \`…:${type}@${first}\`` });
    const digits = (text: string): string => text.replace(/\D/g, "");
    const near = [...this.known()].find(
      (known) =>
        Math.abs(known.length - name.length) <= 1 &&
        (digits(known) === digits(name) || (digits(known) === "" && known.length === name.length)) &&
        slips(known.toLowerCase(), name.toLowerCase()) <= 1,
    );
    if (near === undefined) return;
    fail(`\`${name}\` is no known environment`, {
      place: place(),
      hint: `did you mean \`@${near}\`? If not, list it under \`environments\` in the settings, or write \`@@\` for a literal \`@\``,
    });
  }
}
