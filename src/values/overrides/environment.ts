import { inheritKeySpelling, Tagged, type Value, Wrapped } from "../../data/index.js";
import type { Warn } from "../../diagnostics/index.js";
import { type Alternative, dashPrefixes, holds, parseSuffix, type Term } from "../../project/suffix.js";
import { type HeldTerm, Specificities, type Specificity } from "./specificity.js";
import {
  type KnownNames,
  refuseImpossible,
  refuseStem,
  refuseTypo,
  type SuffixedKey,
  warnOfUnknown,
} from "./suffix-mistakes.js";

/** The `env` of templates. It is its name, with four attributes. */
export class EnvName extends Wrapped {
  constructor(
    readonly value: string,
    private readonly labels: readonly string[] = [],
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    if (name === "labels") return [...this.labels];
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

/** What a suffix is that holds only in other environments. */
export const ELSEWHERE = -1;

export interface EnvironmentOptions {
  /** Without a name, every key stays as it is written. */
  readonly name: string | undefined;
  readonly labels?: readonly string[] | undefined;
  /** These two are asked for only when a suffix is not this environment's, since they may take reading every conf. */
  readonly others: () => readonly string[];
  readonly otherLabels?: (() => readonly string[]) | undefined;
  readonly unknownSuffixes: "reported" | "ordinary-keys" | "dropped";
  /** With no confs to go by, the usual names of environments count as known. */
  readonly guesses?: boolean;
  readonly warn: Warn;
}

const USUAL_NAME =
  /^(?:dev|development|local|test|testing|qa|uat|perf|stage|staging|preprod|prod|production|live)(?:-|$)/;

/** What a suffix means here, whatever key it is on. */
interface Reading {
  readonly alternatives: readonly Alternative[];
  readonly unknown: readonly (readonly [name: string, within: Alternative])[];
  readonly someKnown: boolean;
  /** Whether every name of some alternative is known. */
  readonly isUsable: boolean;
  readonly match: Specificity | typeof ELSEWHERE;
}

/** Decides what the `@` in a key means to one environment. */
export class Environment {
  readonly name: string | undefined;
  readonly specificities = new Specificities();
  private readonly prefixes: readonly string[];
  private readonly own: readonly string[];
  private readonly readings = new Map<string, Reading>();
  private all: KnownNames | undefined;

  constructor(private readonly options: EnvironmentOptions) {
    this.name = options.name;
    this.prefixes = options.name === undefined ? [] : dashPrefixes(options.name);
    this.own = [...this.prefixes, ...(options.labels ?? [])];
  }

  /** A key, or the stem of one, with each `@@` as `@`. */
  literal(key: string): string {
    if (this.name === undefined || !key.includes("@@")) return key;
    const needless = this.options.unknownSuffixes === "ordinary-keys" && !this.read(key.replace(/.*@/s, "")).isUsable;
    return needless ? key : key.replaceAll("@@", "@");
  }

  /**
   * How specific a suffix is here, `ELSEWHERE`, or `undefined` if it is just part of an ordinary key. `isTopMap` is
   * whether the key holds a map at the top of its file.
   */
  match(key: SuffixedKey, isTopMap: boolean): Specificity | typeof ELSEWHERE | undefined {
    const { stem, suffix } = key;
    const { unknownSuffixes, warn } = this.options;
    if (this.name === undefined) return undefined;
    if (suffix.includes(".")) {
      if (unknownSuffixes === "reported" && this.isKnown(suffix)) {
        warn(`a suffix with a dot is no override, so \`${stem}@${suffix}\` is an ordinary key`, {
          place: key.place(),
          hint: "give the conf an `env` without a dot, or write `@@` for a literal `@`",
        });
      }
      return undefined;
    }
    const { alternatives, unknown, someKnown, isUsable, match } = this.read(suffix);
    if (unknownSuffixes === "ordinary-keys" && !isUsable) return undefined;
    const reports = unknownSuffixes === "reported";
    if (reports) for (const [name] of unknown) refuseTypo(name, this.known(), key);
    if (someKnown) {
      const inner = splitSuffix(stem);
      refuseStem(key, inner && this.read(inner.suffix).isUsable ? inner : undefined);
      for (const one of alternatives)
        if (one.length > 1) refuseImpossible(one, (name) => this.isEnvironment(name), key);
    } else if (stem === "" && (reports || !isTopMap || !/^[\w,+! -]+$/.test(suffix))) return undefined;
    if (reports) for (const [name, within] of unknown) warnOfUnknown(name, within, this.known(), key, warn);
    return match;
  }

  private read(suffix: string): Reading {
    const known = this.readings.get(suffix);
    if (known) return known;
    const alternatives = parseSuffix(suffix, (name) => this.own.includes(name) || this.known().environments.has(name));
    const allKnown = (alternative: Alternative): boolean => alternative.every(({ name }) => this.isKnown(name));
    // With a typo in it, `!prod` must not come to hold everywhere.
    const usable = this.options.unknownSuffixes === "dropped" ? alternatives : alternatives.filter(allKnown);
    const held = usable.filter((alternative) => holds(alternative, this.own));
    const reading: Reading = {
      alternatives,
      unknown: alternatives.flatMap((one) =>
        one.flatMap(({ name }) => (this.isKnown(name) ? [] : [[name, one] as const])),
      ),
      someKnown: alternatives.flat().some(({ name }) => this.isKnown(name)),
      isUsable: alternatives.some(allKnown),
      match: held.length > 0 ? this.specificities.of(held.map((one) => one.map((term) => this.held(term)))) : ELSEWHERE,
    };
    this.readings.set(suffix, reading);
    return reading;
  }

  private held(term: Term): HeldTerm {
    const isLabel = !this.isEnvironment(term.name);
    const excludes = (prefix: string): boolean => !term.name.startsWith(`${prefix}-`);
    return { ...term, isLabel, impliedBy: term.negated && !isLabel ? this.prefixes.find(excludes) : undefined };
  }

  private isEnvironment(name: string): boolean {
    if (this.own.includes(name)) return this.prefixes.includes(name);
    const { environments, labels } = this.known();
    return environments.has(name) || (this.options.guesses === true && !labels.has(name) && USUAL_NAME.test(name));
  }

  private isKnown(name: string): boolean {
    return this.own.includes(name) || this.isEnvironment(name) || this.known().labels.has(name);
  }

  private known(): KnownNames {
    const { others, labels = [], otherLabels } = this.options;
    this.all ??= {
      environments: new Set([...this.prefixes, ...others().flatMap(dashPrefixes)]),
      labels: new Set([...labels, ...(otherLabels?.() ?? [])]),
    };
    return this.all;
  }
}
