// Text on its way into a template. An expression in it is a mark, which YAML's writer takes for ordinary letters.

import { type ByEnv, groupEnvs } from "./suffixes.js";

const OPEN = "\ue000";
export const MARK = /\ue000[\da-f]*\ue001/g;
const LIKE_A_TAG = /\{\{.*?\}\}|\{%.*?%\}|\{[{%]|(?<!\$)\{#|[\ue000\ue001]/g;

export function expression(code: string): string {
  return `${OPEN}${Buffer.from(code).toString("hex")}\ue001`;
}

/** Text as an expression writes it. */
export function quoted(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`);
  return quote + escaped.replace(/[\ue000\ue001]/g, (one) => `\\u${one.charCodeAt(0).toString(16)}`) + quote;
}

/** With whatever looks like a tag kept as text. */
export function marked(text: string): string {
  return text.replace(LIKE_A_TAG, (tag) => expression(quoted(tag)));
}

/** The text of the template. */
export function unmarked(text: string): string {
  if (!text.includes(OPEN)) return text;
  return text
    .replace(/\{(?=\ue000)/g, expression("'{'"))
    .replace(MARK, (mark) => `{{ ${Buffer.from(mark.slice(1, -1), "hex")} }}`);
}

const ATTRIBUTES = ["name", "base", "suffix"] as const;
const PARTS = new Map<string, { pattern: RegExp; mark: string }[]>();

/** For `prod-eu`: where `env.name`, `env.base` and `env.suffix` would give a whole word of a text. */
function partsOf(env: string): { pattern: RegExp; mark: string }[] {
  if (!PARTS.has(env)) {
    const [base = "", ...rest] = env.split("-");
    const words = [env, base, rest.join("-") || "(?!)"];
    const parts = ATTRIBUTES.map((attribute, index) => ({
      pattern: new RegExp(`(?<![A-Za-z\\d\\ue000])${words[index]}(?![A-Za-z\\d\\ue001])`, "g"),
      mark: expression(`env.${attribute}`),
    }));
    PARTS.set(env, parts);
  }
  return PARTS.get(env) ?? [];
}

/** The attributes to try, by their positions, simplest first. */
const WAYS = [[0], [1], [2], [0, 1], [1, 2], [0, 1, 2]];

function withNames(text: string, env: string, way: readonly number[]): string {
  const parts = partsOf(env).filter((_, index) => way.includes(index));
  return parts.reduce((result, { pattern, mark }) => result.replace(pattern, mark), text);
}

/** The texts with the environment's name as an expression, wherever that makes one the same as another. */
export function byEnvName(texts: ByEnv<string>): ByEnv<string> {
  let best = texts;
  let kinds = new Set(texts.values()).size;
  for (const way of WAYS) {
    if (kinds === 1) break;
    const changed = new Map(Array.from(texts, ([env, text]) => [env, withNames(text, env, way)]));
    const groups = groupEnvs(changed);
    if (groups.size >= kinds) continue;
    for (const envs of groups.values()) {
      const written = new Set(Array.from(envs, (env) => texts.get(env) as string));
      if (written.size === 1) for (const env of envs) changed.set(env, texts.get(env) as string);
    }
    [best, kinds] = [changed, groups.size];
  }
  return best;
}

/** For lining things up: gives a text without its environment's name, unless another has that very text. */
export function nameRemover(texts: ByEnv<Iterable<string>>): (text: string, env: string) => string {
  const without = (text: string, env: string): string => withNames(text, env, [0, 1]).replace(MARK, OPEN);
  const fixed = new Set<string>();
  const mentions = (text: string, env: string): boolean => text.includes(env.split("-", 1)[0] as string);
  for (const [env, some] of texts) for (const text of some) if (!mentions(text, env)) fixed.add(text);
  return (text, env) => (fixed.has(text) ? text : without(text, env));
}
