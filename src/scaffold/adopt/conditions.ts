import { quoted } from "./marked.js";
import { cover, type Reach } from "./suffixes.js";

/** The shortest expression that is true in just these environments. */
export function conditionFor(envs: ReadonlySet<string>, reach: Reach): string {
  const others = new Set([...reach.keys()].filter((env) => !envs.has(env)));
  const [own, negated] = [comparisons(envs, reach, false), comparisons(others, reach, true)];
  return (negated.terms < own.terms ? negated : own).text;
}

function comparisons(envs: ReadonlySet<string>, reach: Reach, negated: boolean): { text: string; terms: number } {
  const isFamily = (base: string): boolean => [...envs].filter((env) => env.split("-")[0] === base).length > 1;
  const bases = cover(envs, reach).flatMap(([name = "", more]) => (!more && isFamily(name) ? [name] : []));
  const names = [...envs].filter((env) => !bases.includes(env.split("-")[0] as string));
  const compare = (attribute: string, words: string[]): string[] => {
    const list = words.map(quoted).join(", ");
    if (words.length < 2) return words.map(() => `env.${attribute} ${negated ? "!=" : "=="} ${list}`);
    return [`env.${attribute} ${negated ? "not in" : "in"} [${list}]`];
  };
  const text = [...compare("base", bases), ...compare("name", names)].join(negated ? " and " : " or ");
  return { text, terms: bases.length + names.length };
}
