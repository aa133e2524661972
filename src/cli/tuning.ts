import { setFlagsFromString } from "node:v8";
import type { Conf } from "../index.js";

/** With fewer, loading `node:v8` costs more than it saves. */
const MANY_CONFS = 8;

/**
 * V8 is tuned for programs that run for minutes. Over a second or two its optimiser, when it inlines, takes more from
 * the other core than it gives back, and the heap's nursery grows too slowly. The library leaves its host's V8 alone.
 */
export function tunedFor(confs: Conf[]): Conf[] {
  if (confs.length >= MANY_CONFS) setFlagsFromString("--no-turbo-inlining --semi-space-growth-factor=16");
  return confs;
}
