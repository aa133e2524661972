// What a filter decided on its own, for the trace. `reveal` compares these between its two compiles.

import { peek, type Value } from "../../data/index.js";
import { OneShot } from "../builtins/iterables.js";
import type { Choice } from "../trace.js";

type Decision = Pick<Choice, "kind" | "taken">;

/** For these, null and false are what the text says. */
const READS_TEXT = /(?:^|\.)(?:bool|from_\w+)$/;

/** Looks at a filter's input before a generator is used up. The result tells what the filter made of it. */
export function decisionOn(name: string, input: Value): ((result: Value) => Decision | undefined) | undefined {
  if (typeof peek(input) === "string") {
    if (READS_TEXT.test(name)) return undefined;
    return (result) => ({ kind: "match", taken: result !== null && result !== false });
  }
  const given = itemsIn(input);
  return given && ((result) => dropped(given, itemsIn(result)));
}

function itemsIn(value: Value): readonly Value[] | undefined {
  const inner = peek(value);
  return inner instanceof OneShot ? inner.toData() : Array.isArray(inner) ? inner : undefined;
}

/** Nothing was decided by a filter that gives other items than it was given. */
function dropped(given: readonly Value[], kept: readonly Value[] | undefined): Decision | undefined {
  if (!kept || kept.length > given.length) return undefined;
  const taken = given.length - kept.length;
  const all = taken > 0 && new Set(given);
  return !all || kept.every((item) => all.has(item)) ? { kind: "filter", taken } : undefined;
}
