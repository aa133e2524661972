import type { Value } from "../../data/index.js";
import type { Shape } from "../contract.js";
import { Markup } from "../special-values.js";

const MOST_KEPT = 1000;
const WRITTEN: Shape = { written: true };

/** Remembers which texts came from a writer or from `indent`, until they are printed. They stay ordinary text. */
export class Shapes {
  private readonly known = new Map<Value, Shape>();

  /** Takes note of what a writer, `indent` or `nindent`, or a filter that passes text on, has made of `input`. */
  note(by: "writer" | "indent" | "other", input: Value, result: Value, margin?: number): void {
    const before = by === "writer" ? WRITTEN : this.known.get(keyOf(input));
    const shape = by === "indent" ? { written: before?.written ?? false, unindented: input, margin } : before;
    if (!shape) return;
    if (this.known.size > MOST_KEPT) this.known.clear();
    this.known.set(keyOf(result), shape);
  }

  /** A text of one line is forgotten, as a value may well be the same. */
  take(value: Value): Shape | undefined {
    if (this.known.size === 0) return undefined;
    const key = keyOf(value);
    const shape = this.known.get(key);
    if (shape && !(typeof key === "string" && key.includes("\n"))) this.known.delete(key);
    return shape;
  }
}

function keyOf(value: Value): Value {
  return value instanceof Markup ? value.value : value;
}
