import type { Place } from "../../diagnostics/index.js";

export type FindingId = "unused-value" | "idle-override" | "unused-file" | "unused-check";

/** Something that can be deleted with no output changing. */
export interface Finding {
  readonly id: FindingId;
  readonly message: string;
  readonly place: Place;
}

/** A finding, with what it takes to try its deletion. */
export interface Candidate extends Finding {
  /** The offset of a key in the finding's file, or whole files. */
  readonly deletes: number | readonly string[];
}

export const KEEP = /(?:#|\/\/)\s*agc:\s*keep\b/;
