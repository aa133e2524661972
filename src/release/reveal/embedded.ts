// `{{ block | indent(2) }}` is structure, and so is not read back. A secret that was put into that block still must be.

import { bare, placeholdersIn } from "../../data/index.js";
import { type Piece, splitLines } from "../../template/index.js";
import type { Stretch } from "../../validate/read-back/stretches.js";

/** The secrets that stand as they are in a piece that starts at `start`, where its `reviewed` text has placeholders. */
export function embeddedSecrets(piece: Piece, start: number, reviewed: string, secrets: readonly string[]): Stretch[] {
  const between = placeholdersIn(reviewed).reduce(
    (parts, hole) => parts.flatMap((part) => part.split(hole.text)),
    [reviewed],
  );
  const stretches: Stretch[] = [];
  let at = 0;
  for (const [index, before] of between.slice(0, -1).entries()) {
    const found = piece.text.indexOf(before, at);
    if (found < 0) break;
    at = found + before.length;
    const after = between[index + 1] as string;
    const [longest] = secrets
      .map((secret) => ({ secret, end: endOfIndented(secret, piece.text, at) }))
      .filter(({ end }) => end >= 0 && piece.text.slice(end).trimStart().startsWith(after.trimStart()))
      .sort((a, b) => b.end - a.end);
    if (!longest) continue;
    const text = piece.text.slice(at, longest.end);
    stretches.push({ piece, start: start + at, text, sources: [longest.secret], isText: true, isSecret: true });
    at = longest.end;
  }
  return stretches;
}

/** Where `secret` ends if it stands at `start`, as `indent` has laid out its lines. Else -1. */
function endOfIndented(secret: string, text: string, start: number): number {
  let at = start;
  for (const [index, line] of secret.split("\n").entries()) {
    if (index > 0 && text[at++] !== "\n") return -1;
    while (index > 0 && text[at] === " " && !text.startsWith(line, at)) at++;
    if (!text.startsWith(line, at)) return -1;
    at += line.length;
  }
  return at;
}

/** Whether `indent` has made newlines of other line breaks in a secret, such as those of a key from Windows. */
export function losesLineBreaks({ shape }: Piece, secrets: readonly string[]): boolean {
  const input = shape?.written ? null : bare(shape?.unindented ?? null);
  return (
    typeof input === "string" &&
    secrets.some((secret) => input.includes(secret) && splitLines(`${secret}.`).join("\n") !== `${secret}.`)
  );
}
