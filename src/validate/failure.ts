import type { Node } from "../data/index.js";
import type { Diagnostic, Place } from "../diagnostics/index.js";
import type { Cell, Path } from "../values/index.js";

/** What a check finds wrong with an output. Where that came from is worked out later, and only then. */
export interface Failure extends Pick<Diagnostic, "severity" | "message" | "notes" | "hint"> {
  /** None if it is about the output as a whole. */
  readonly spot?: Spot | Pick<Place, "line" | "column"> | undefined;
  /** The value at fault, if a rule judged one and no part of the output. */
  readonly cell?: Cell | undefined;
  /** It is reported only for the first output that has it. */
  readonly once?: boolean;
}

/** A part of a document. */
export interface Spot {
  /** Its key, or the part itself where it has none. */
  readonly at: number;
  /** The keys and indexes that lead to it. */
  readonly path: Path;
  /** The key or the scalar, if the fault is in its text. */
  readonly wrong?: Pick<Node, "at" | "end"> | undefined;
}
