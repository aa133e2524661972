// Outside `reveal` a secret is a placeholder, so nothing may depend on its text. This runs only once there is one.

import { bare, Float, Opaque, placeholder, placeholdersIn, type Value } from "../../data/index.js";
import { fail, LIMITS, overLimit } from "../../diagnostics/index.js";
import { Sequence } from "../builtins/index.js";

const HINT = "a secret has no value until `agc reveal`: it can only be printed, joined and filtered";

/** Each scalar in `value`, keys too, as text. */
function textsIn(value: Value, texts: string[] = [], depth = 0): string[] {
  if (depth > LIMITS.depth) overLimit("depth");
  if (texts.length > LIMITS.nodes) overLimit("nodes");
  const inner = bare(value);
  if (inner instanceof Sequence) textsIn(inner.toData(), texts, depth);
  else if (Array.isArray(inner) || inner instanceof Map) for (const item of inner) textsIn(item, texts, depth + 1);
  else if (!(inner instanceof Opaque)) texts.push(String(inner instanceof Float ? inner.value : inner));
  return texts;
}

function refuse(doing: string, values: Value): void {
  const [secret] = textsIn(values).flatMap(placeholdersIn);
  if (secret) fail(`the secret \`${secret.key}\` cannot be ${doing}`, { hint: HINT });
}

export function refuseComparing(...values: Value[]): void {
  refuse("compared", values);
}

export function refuseArithmetic(...values: Value[]): void {
  refuse("used in arithmetic", values);
}

export function refuseLooping(text: string): void {
  refuse("looped over", text);
}

/**
 * The result of `name`, unless that has disguised a secret in `args`: then a placeholder of its own. A list or map
 * that is made from others may leave a secret out.
 */
export function withSecretsKept(name: string, args: Value[], result: Value): Value {
  const inner = bare(result);
  const isScalar = inner === null || typeof inner !== "object" || inner instanceof Float;
  if (!isScalar && typeof bare(args[0] ?? null) !== "string") return result;
  const given = textsIn(args);
  const secrets = given.flatMap(placeholdersIn);
  if (secrets.length === 0) return result;
  const kept = textsIn(result).join("\0");
  const lost = secrets.find(({ text }) => !kept.includes(text));
  return lost ? placeholder(lost.key, [name, ...given].join("\0")) : result;
}
