import { LIMITS, overLimit } from "../diagnostics/index.js";

/**
 * Counts the lists and maps that a writer passes. A list that holds another twice, which holds another twice, is small
 * in memory, and would take minutes to write before its text came to the limit of an output.
 */
export class Extent {
  private nodes = 0;

  enter(depth: number): void {
    if (depth > LIMITS.depth) overLimit("depth");
    if (++this.nodes > LIMITS.nodes) overLimit("nodes");
  }
}
