import { alternativeText, type Conf, holds, type Project, parseSuffix, termsOf } from "../../project/index.js";

export interface Audience {
  readonly project: Project;
  /** The chosen environments that take the value from one line. The first is the one being served. */
  readonly group: readonly [Conf, ...Conf[]];
  readonly others: readonly Conf[];
  /** The suffix by which they were chosen, if they were. */
  readonly select: string | undefined;
  /** Whether each was named, so that an override should never be fitted round one that was not. */
  readonly named: boolean;
}

/**
 * The suffixes to try for a new override, the most natural first. It has to beat the key that wins now, whose
 * suffix is `winner`, and so may need that key's terms or one more.
 */
export function suffixesFor({ project, group, others, select, named }: Audience, winner: string | undefined): string[] {
  const [conf] = group;
  const terms = termsOf(project, conf);
  const alternatives = winner === undefined ? [] : parseSuffix(winner, (name) => terms.includes(name));
  const held = alternatives
    .filter((one) => holds(one, terms))
    .flatMap((one) => one.map((term) => alternativeText([term])));
  const rival = alternatives.flat().find(({ name, negated }) => !negated && !terms.includes(name));

  const envs = [...new Set(group.map(({ env }) => env))];
  const names = envs.filter((env) => !envs.some((other) => env.startsWith(`${other}-`)));
  const joined = (base: string, more: readonly string[]): string =>
    base
      .split(",")
      .map((one) => {
        const own = one.split("+");
        return [...new Set([...own, ...more.filter((term) => !own.some((name) => name.startsWith(`${term}-`)))])].join(
          "+",
        );
      })
      .join();
  const reached = (base: string): string[] => {
    const parsed = parseSuffix(base, (name) => terms.includes(name));
    return others
      .filter((other) => parsed.some((one) => holds(one, termsOf(project, other))))
      .map(({ env }) => `!${env}`);
  };
  const bases = [...(select === undefined ? [] : [select]), names.join(), conf.env];
  const suffixes = bases.flatMap((base) => {
    const fitted = named ? [base] : [base, joined(base, reached(base))];
    return fitted.flatMap((one) => [
      one,
      joined(one, held),
      ...(rival ? [joined(one, [...held, `!${rival.name}`])] : []),
    ]);
  });
  // Where several keys agree or contend, it takes all the labels to beat each.
  const labels = terms.slice(conf.env.split("-").length);
  const mayNarrow = !named || reached(conf.env).length === 0;
  return [...new Set([...suffixes, ...(mayNarrow ? [joined(conf.env, labels)] : [])])];
}
