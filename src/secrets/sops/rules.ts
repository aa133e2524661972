import { goRegex, type Node } from "../../data/index.js";
import { fail, type Source } from "../../diagnostics/index.js";
import { childText, keysOf, type Step } from "../tree.js";

/** Whether the value at the end of these steps is one that the file encrypts. */
export type Rule = (steps: readonly Step[]) => boolean;

/** A file has at most one such setting, as `encrypted_…` or as `unencrypted_…`. */
export function encryptionRule(metadata: Node, source: Source, roots: readonly Node[]): Rule {
  const bySuffix =
    (suffix: string): Rule =>
    (steps) =>
      keysOf(steps).some((key) => key.endsWith(suffix));
  const byPattern = (pattern: string, texts: (steps: readonly Step[]) => string[]): Rule => {
    const regex =
      goRegex(pattern) ??
      fail("the pattern that says which values SOPS encrypts cannot be read", { place: { file: source.name } });
    return (steps) => texts(steps).some((text) => regex.test(text));
  };
  const kinds = {
    suffix: bySuffix,
    regex: (pattern: string) => byPattern(pattern, keysOf),
    comment_regex(pattern: string) {
      const text = withoutScalars(source.text, roots);
      return byPattern(pattern, (steps) => steps.flatMap((step) => commentsOn(step, text)));
    },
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

/** The text with the inside of each key and value crossed out, so that any `#` in it starts a comment. */
function withoutScalars(text: string, roots: readonly Node[]): string {
  let crossed = "";
  const visit = (node: Node): void => {
    if (node.kind === "list") node.items.forEach(visit);
    else if (node.kind === "map") for (const { key, value } of node.pairs) [key, value].forEach(visit);
    else if (node.at >= crossed.length) {
      const written = text.slice(node.at, node.end);
      const header = /^[|>].*/.exec(written)?.[0] ?? "";
      crossed += text.slice(crossed.length, node.at) + header + written.slice(header.length).replace(/[^\r\n]/g, "x");
    }
  };
  roots.forEach(visit);
  return crossed + text.slice(crossed.length);
}

/** The comments on the lines just above a key or item, and the one at the end of its line. */
function commentsOn({ key, at, node }: Step, text: string): string[] {
  const lineAt = (start: number): string => text.slice(start, text.indexOf("\n", start) >>> 0).trimEnd();
  const startOfLine = (offset: number): number => (offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0);
  const ownsLine = key !== undefined || node.kind === "scalar";
  const comments = ownsLine ? (/\s#(.*)/.exec(lineAt(at))?.slice(1) ?? []) : [];
  // A comment between an item's dash and its first key belongs to that key alone.
  let belowDash = !ownsLine && !text.slice(startOfLine(at), at).includes("-");
  for (let start = startOfLine(at); start > 0; ) {
    start = startOfLine(start - 1);
    const [above, lead = "", comment] = /^([\s-]*)(?:#(.*))?$/.exec(lineAt(start)) ?? [];
    if (above === undefined) break;
    if (comment !== undefined && !belowDash) comments.push(comment);
    belowDash &&= !lead.includes("-");
  }
  return comments;
}
