import type { Piece } from "../contract.js";

/** With the next-line character, at which `indent` splits too. */
const SPACE = /[\s\x85]/;

/**
 * `pieces` cut to fit the text of `printed`, if that differs from theirs only in white space, as after `indent` or
 * `trim`. White space that was added between them, or into a template's own text, belongs to `printed`.
 */
export function realigned(pieces: readonly Piece[], printed: Piece): readonly Piece[] | undefined {
  const { text } = printed;
  if (pieces.length === 0) return undefined;
  if (textOf(pieces) === text) return pieces;
  const fitted: Piece[] = [];
  let at = 0;
  const addSpace = (): boolean => {
    if (!SPACE.test(text[at] ?? "")) return false;
    fitted.push({ ...printed, text: text[at++] as string, printed: undefined });
    return true;
  };
  for (const piece of leavesOf(pieces)) {
    let [start, from] = [at, 0];
    const cut = (): void => {
      if (at > start || (from === 0 && piece.printed !== undefined))
        fitted.push({ ...piece, text: text.slice(start, at), at: piece.at + (piece.literal ? from : 0) });
    };
    for (let index = 0; index < piece.text.length; ) {
      if (piece.text[index] === text[at]) [index, at] = [index + 1, at + 1];
      else if (!piece.literal && index > 0 && SPACE.test(text[at] ?? "")) at++;
      else {
        cut();
        if (!addSpace() && !SPACE.test(piece.text[index++] as string)) return undefined;
        [start, from] = [at, index];
      }
    }
    cut();
  }
  while (addSpace());
  return at === text.length ? fitted : undefined;
}

export function textOf(pieces: readonly Piece[]): string {
  return pieces.map((piece) => piece.text).join("");
}

/** The pieces, each that came from a macro or a block replaced by its own. */
export function leavesOf(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => (piece.parts ? leavesOf(piece.parts) : piece));
}
