import { type Alternative, alternativeText, dashPrefixes, type Term } from "../../project/suffix.js";

/** A term that holds in the environment at hand. */
export interface HeldTerm extends Term {
  readonly isLabel: boolean;
  /** For `!prod` in `uat-1`, this is `uat`: the shortest name that says as much. */
  readonly impliedBy?: string | undefined;
}

/** Terms by their text. With `prod-eu` it has `prod` too. */
type TermSet = ReadonlyMap<string, HeldTerm>;

/**
 * The terms that hold on the way to a value. Where several alternatives of a suffix hold (`@eu,gpu`), there is a set
 * for each. Two that are equal are one object, as `Specificities` makes them all.
 */
export class Specificity {
  /** Above 0, and higher than that of any that this beats. The reverse does not hold. */
  readonly rank: number;

  constructor(readonly sets: readonly TermSet[]) {
    this.rank = Math.max(...sets.map(rankOf));
  }

  /** No specificity at all is that of a plain key. */
  beats(other: Specificity | undefined): boolean {
    return !other || other.sets.every((theirs) => this.sets.some((ours) => isMore(ours, theirs)));
  }

  /** The shortest suffix that says the same. */
  get text(): string {
    return this.sets.map((set) => alternativeText(shortest(set))).join(",");
  }
}

/** Makes the specificities of one environment. */
export class Specificities {
  private readonly made = new Map<string, Specificity>();

  /** That of a suffix whose alternatives all hold. */
  of(alternatives: readonly (readonly HeldTerm[])[]): Specificity {
    return this.unique(alternatives.map((terms) => termSet(terms.flatMap(withPrefixes))));
  }

  unique(all: readonly TermSet[]): Specificity {
    const best = all.filter((set) => !all.some((other) => isMore(other, set)));
    const sets = new Map(best.map((set) => [[...set.keys()].sort().join("+"), set]));
    const key = [...sets.keys()].sort().join();
    const specificity = this.made.get(key) ?? new Specificity([...sets.values()]);
    this.made.set(key, specificity);
    return specificity;
  }

  /** That of a suffix inside another. */
  join(outer: Specificity | undefined, inner: Specificity): Specificity {
    return !outer || outer === inner ? inner : this.unique(unions(outer, inner));
  }
}

/** The suffix of a key that would beat both, where neither beats the other. */
export function joinedSuffix(first: Specificity, second: Specificity): string {
  return alternativeText(shortest(termSet([...first.sets, ...second.sets].flatMap((set) => [...set.values()]))));
}

function unions(first: Specificity, second: Specificity): TermSet[] {
  return first.sets.flatMap((one) => second.sets.map((other) => new Map([...one, ...other])));
}

function termSet(terms: readonly HeldTerm[]): TermSet {
  return new Map(terms.map((term) => [alternativeText([term]), term]));
}

function withPrefixes(term: HeldTerm): HeldTerm[] {
  return term.isLabel || term.negated ? [term] : dashPrefixes(term.name).map((name) => ({ ...term, name }));
}

/** The environment, then labels, then what is negated. */
function shortest(set: TermSet): Alternative {
  const terms = [...set.values()];
  const names = terms.filter(({ isLabel, negated }) => !isLabel && !negated);
  return [
    ...names.sort((a, b) => b.name.length - a.name.length).slice(0, 1),
    ...terms.filter(({ isLabel, negated }) => isLabel && !negated),
    ...terms.filter(({ negated }) => negated),
  ];
}

function isImplied({ impliedBy }: HeldTerm, set: TermSet): boolean {
  return impliedBy !== undefined && set.has(impliedBy);
}

function covers(ours: TermSet, theirs: TermSet): boolean {
  return [...theirs].every(([text, term]) => ours.has(text) || isImplied(term, ours));
}

/** Whether one set says all that another does, and more. Of two that say the same, more written terms win. */
function isMore(ours: TermSet, theirs: TermSet): boolean {
  if (!covers(ours, theirs)) return false;
  return !covers(theirs, ours) || (ours.size > theirs.size && [...theirs.keys()].every((text) => ours.has(text)));
}

const FRACTION = 2 ** -16;

function rankOf(set: TermSet): number {
  const weight = (term: HeldTerm): number => (!term.negated ? 1 : isImplied(term, set) ? FRACTION ** 2 : FRACTION);
  return [...set.values()].reduce((sum, term) => sum + weight(term), 0);
}
