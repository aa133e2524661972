import { fail } from "./error.js";
import type { Place } from "./source.js";

const MIB = 1024 * 1024;

export const LIMITS = {
  sourceBytes: 32 * MIB,
  depth: 200,
  nodes: 5_000_000,
  range: 10_000_000,
  loopTurns: 50_000_000,
  tags: 500_000,
  changes: 1_000_000,
  outputBytes: 256 * MIB,
} as const;

const DESCRIPTIONS: Record<keyof typeof LIMITS, string> = {
  sourceBytes: "32 MiB for a values file or template",
  depth: "200 levels of nesting, includes or macro calls",
  nodes: "5 million nodes after aliases",
  range: "10 million items in a range or list",
  loopTurns: "50 million loop turns in one file",
  tags: "500,000 tags in one template",
  changes: "1 million lists and maps changed by one template",
  outputBytes: "256 MiB for one output",
};

export function overLimit(limit: keyof typeof LIMITS, place?: Place): never {
  fail(`this is over the limit of ${DESCRIPTIONS[limit]}`, { place });
}
