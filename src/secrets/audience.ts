import { fail, type Place } from "../diagnostics/index.js";
import { CONF_FILE, dashPrefixes, holds, type Project, parseSuffix, termsOf } from "../project/index.js";
import { ciphertextOf, suffixesOver, type Written } from "./written.js";

/** An environment, and what is known of the secrets that it reads. */
export interface Audience {
  readonly env: string;
  /** Its conf file, unless it is only a name in the settings. */
  readonly conf?: string;
  /** The ciphertexts that its compile asked for, if that came to its end. */
  readonly uses?: ReadonlyMap<string, () => Place>;
}

/**
 * The environments that a value is for. A compile knows best, as it follows `_extends`, includes, aliases and `if`.
 * Where none can tell, the conf or the `@env` suffixes that the value stands under decide.
 */
export function environmentsOf(project: Project, written: Written, audiences: readonly Audience[]): string[] {
  const ciphertext = ciphertextOf(written);
  const users = audiences.filter(({ uses }) => uses?.has(ciphertext));
  const unsure = users.length === 0 ? audiences : audiences.filter(({ conf, uses }) => conf !== undefined && !uses);
  const likely = unsure.length === 0 ? [] : byPosition(project, written, unsure);
  return [...new Set([...users, ...likely].map(({ env }) => env))];
}

function byPosition(project: Project, written: Written, audiences: readonly Audience[]): Audience[] {
  const file = written.source.name;
  const suffixes =
    suffixesOver(written) ??
    fail("it cannot be told which environments this value is for", { hint: "make `agc build --all` pass first" });
  return audiences.filter(({ env, conf }) => {
    const terms = conf === undefined ? dashPrefixes(env) : termsOf(project, { file: conf, env });
    const takes = (suffix: string): boolean =>
      parseSuffix(suffix, (name) => terms.includes(name)).some((alternative) => holds(alternative, terms));
    return suffixes.every(takes) && (!CONF_FILE.test(file) || conf === file || suffixes.length > 0);
  });
}
