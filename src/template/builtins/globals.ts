import type { Value, ValueMap } from "../../data/index.js";
import { fail, overLimit } from "../../diagnostics/index.js";
import { type Native, native } from "../callable.js";
import { asInteger, type Maybe, passedOn, unsupported } from "./arguments.js";
import { update } from "./containers.js";
import { Range } from "./iterables.js";

export const GLOBALS: Record<string, Native> = {
  range: native(["*bounds"], (_call, bounds: Value[]) => {
    if (bounds.length < 1 || bounds.length > 3) fail("`range` takes one, two or three integers");
    const numbers = bounds.map((bound) => asInteger(bound, "each argument of `range`"));
    const start = numbers.length === 1 ? 0 : (numbers[0] as number);
    const stop = (numbers[1] ?? numbers[0]) as number;
    const step = numbers[2] ?? 1;
    if (step === 0) fail("the step of `range` cannot be zero");
    if (![start, stop, stop - start].every(Number.isSafeInteger)) overLimit("range");
    return new Range(start, stop, step);
  }),

  dict: native(
    { params: ["*source", "**keywords"], takesUndefined: true, keepsSecrets: true },
    (call, source: Maybe[], keywords: ValueMap) => {
      if (source.length > 1) fail("`dict` takes one map or list of pairs");
      for (const value of keywords.values()) passedOn(call, value);
      return update(new Map(), source[0], keywords, call);
    },
  ),

  lipsum: unsupported("lipsum", "it makes random text, and the same sources must give the same bytes"),
};
