// `random` and `shuffle` with a seed, by which roles spread cron jobs over hosts. They pick what Python picks.

import { createHash } from "node:crypto";
import { isTrue, type Value } from "../../src/data/index.js";
import { fail } from "../../src/diagnostics/index.js";
import {
  asInteger,
  asText,
  integerIn,
  isGiven,
  isOn,
  type Maybe,
  type Native,
  native,
} from "../../src/template/index.js";
import { refuse } from "./refused.js";
import { Twister } from "./twister.js";

export const SEEDED_FILTERS: Record<string, Native> = {
  random: native(["end", "start?", "step?", "seed?"], (call, end: Value, start: Maybe, step: Maybe, seed: Maybe) => {
    const twister = seeded("random", isGiven(seed) ? seed : undefined);
    if (integerIn(end) === undefined) {
      if (isOn(start) || isOn(step)) fail("`start` and `step` are only for a number");
      const items = call.items(end);
      return items.length > 0 ? (items[twister.below(items.length)] as Value) : fail("there is nothing to pick from");
    }
    const first = isGiven(start) ? asInteger(start, "`start`") : 0;
    const stride = (isGiven(step) && asInteger(step, "`step`")) || 1;
    const count = Math.ceil((asInteger(end, "the value") - first) / stride);
    return count > 0 ? first + stride * twister.below(count) : fail("there is nothing to pick from");
  }),

  shuffle: native(["value", "seed?"], (call, value: Value, seed: Maybe) => {
    const twister = seeded("shuffle", isGiven(seed) && isTrue(seed) ? seed : undefined);
    const items = [...call.items(value)];
    for (let last = items.length - 1; last > 0; last--) {
      const other = twister.below(last + 1);
      [items[last], items[other]] = [items[other] as Value, items[last] as Value];
    }
    return items;
  }),
};

function seeded(name: string, seed: Maybe): Twister {
  if (seed === undefined) {
    refuse(
      `\`${name}\` is not supported without a seed: the same sources must give the same bytes`,
      `give it one, as in \`${name}(seed=inventory_hostname)\``,
    );
  }
  const number = integerIn(seed);
  if (number !== undefined) return new Twister(BigInt(number < 0 ? -number : number));
  const bytes = Buffer.from(asText(seed, "`seed`"));
  return new Twister(BigInt(`0x${bytes.toString("hex")}${createHash("sha512").update(bytes).digest("hex")}`));
}
