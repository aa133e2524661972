import type { Value } from "../../data/index.js";
import type { Piece } from "../contract.js";
import type { Site } from "../site.js";
import type { OwnLine } from "../syntax/tokens.js";

/** A `{{ }}`. It is `spelledOut` if all that it can print is written in it. */
export interface PrintSite extends Site {
  readonly spelledOut?: boolean;
  /** As in `0{{ zip }}`, where even a number may be read as another. */
  readonly followsZero?: boolean;
}

/** Where a template writes. `readFrom` is how many reads the render had noted before `value` was worked out. */
export interface Output {
  /** The template's own text. */
  text(piece: Piece): void;
  /** `{{ }}`. */
  print(site: Site, readFrom: number, value: Value): void;
  /** `{{ }}`, in a template that was compiled for a values file. */
  hole(site: Site, evaluate: () => Value): void;
  /** What a `filter` block made of the text in `body`. */
  filtered(site: Site, readFrom: number, value: Value, body: Output): void;
  /** An include that is alone on its line. */
  indented(site: Site, line: OwnLine, write: (output: Output) => void): void;
}

/** Where a macro, a block or a recursive loop writes what it will give as a value. */
export interface Capture extends Output {
  result(): Value;
}
