import type { Warn } from "../../diagnostics/index.js";
import { notesOf, type Piece, placeAt } from "../../template/index.js";
import type { Format } from "./formats.js";
import { lossesIn } from "./judge.js";
import { stretchesOf } from "./stretches.js";
import { losesTag } from "./watch.js";

export { PrintWatch } from "./watch.js";

export const READ_BACK_HINT =
  "write it with `| jsonify` and no quotes around it, or make this a data template (`data: true`); if it is meant as syntax, add `| safe`";

/** Warns at each `{{ }}` whose value a reader of the output does not get. `pieces` are those of a traced render. */
export function readBack(format: Format, pieces: readonly Piece[], warn: Warn): void {
  const output = pieces.map(({ text }) => text).join("");
  for (const { stretch, gets } of lossesIn(format, output, stretchesOf(format, pieces))) {
    warn(`this value changes on its way: a reader of the ${format.name} gets ${gets}`, {
      place: placeAt(stretch.piece),
      notes: notesOf(stretch.piece.trail),
      hint: READ_BACK_HINT,
    });
  }
  for (const piece of pieces) {
    if (piece.printed === undefined || !piece.filters || !losesTag(piece.printed)) continue;
    warn(`this value is printed without its tag \`${piece.printed.tag}\``, {
      place: placeAt(piece),
      notes: notesOf(piece.trail),
      hint: "`| yamlify` keeps a tag, and `| jsonify` writes CloudFormation's in their long form; `| string` drops it",
    });
  }
}
