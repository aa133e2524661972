import type { Node } from "../../data/index.js";
import { fail, type Source } from "../../diagnostics/index.js";
import { childText, keysOf, type Step } from "../tree.js";

/** Whether the value at the end of these steps is one that the file encrypts. */
export type Rule = (steps: readonly Step[]) => boolean;

/** A file has at most one such setting, as `encrypted_…` or as `unencrypted_…`. */
export function encryptionRule(metadata: Node, source: Source): Rule {
  const bySuffix =
    (suffix: string): Rule =>
    (steps) =>
      keysOf(steps).some((key) => key.endsWith(suffix));
  const byPattern = (pattern: string, texts: (steps: readonly Step[]) => string[]): Rule => {
    const regex = goRegex(pattern, source);
    return (steps) => texts(steps).some((text) => regex.test(text));
  };
  const kinds = {
    suffix: bySuffix,
    regex: (pattern: string) => byPattern(pattern, keysOf),
    comment_regex: (pattern: string) =>
      byPattern(pattern, (steps) => steps.flatMap((step) => commentsOn(step, source))),
  };
  const not =
    (rule: Rule): Rule =>
    (steps) =>
      !rule(steps);
  for (const [kind, ruleOf] of Object.entries(kinds)) {
    const [only, except] = [childText(metadata, `encrypted_${kind}`), childText(metadata, `unencrypted_${kind}`)];
    if (only !== undefined) return ruleOf(only);
    if (except !== undefined) return not(ruleOf(except));
  }
  return not(bySuffix("_unencrypted"));
}

/** The comments on the lines just above a key or item, and the one after a scalar on its own line. */
function commentsOn({ at, node }: Step, { text }: Source): string[] {
  const lineAt = (start: number): string => text.slice(start, text.indexOf("\n", start) >>> 0).trimEnd();
  const startOfLine = (offset: number): number => (offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0);
  const comments = node.kind === "scalar" ? (/\s#(.*)/.exec(lineAt(at))?.slice(1) ?? []) : [];
  for (let start = startOfLine(at); start > 0; ) {
    start = startOfLine(start - 1);
    const above = /^[\s-]*(?:#(.*))?$/.exec(lineAt(start));
    if (!above) break;
    if (above[1] !== undefined) comments.push(above[1]);
  }
  return comments;
}

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: "A-Za-z0-9",
  alpha: "A-Za-z",
  digit: "0-9",
  lower: "a-z",
  space: "\\s",
  upper: "A-Z",
  word: "\\w",
};
const GO_SPELLINGS: Readonly<Record<string, string>> = { "(?i)": "", "(?P<": "(?<", "\\A": "^", "\\z": "$" };

function goRegex(pattern: string, source: Source): RegExp {
  const translated = pattern.replace(/\(\?i\)|\(\?P<|\\.|\[:(\w+):\]/g, (token, name?: string) =>
    name === undefined ? (GO_SPELLINGS[token] ?? token) : (POSIX_CLASSES[name] ?? token),
  );
  try {
    return new RegExp(translated, pattern.includes("(?i)") ? "i" : "");
  } catch {
    return fail("the pattern that says which values SOPS encrypts cannot be read", { place: { file: source.name } });
  }
}
