import { expect, test } from "vitest";
import { playHistories } from "../release/team.js";

const HARD_CASES = ["conflict in a conf", "conflict in a build", "restored", "withdrawn"];
/** Seeds whose short histories reach the hard cases, and what else they reach. `SEEDS=1,2 STEPS=40` plays others. */
const CHOSEN = [
  [12, [...HARD_CASES, "unpin"]],
  [14, [...HARD_CASES, "rollback"]],
];
const SEEDS = process.env.SEEDS?.split(",").map((seed) => [Number(seed), []]) ?? CHOSEN;
const STEPS = Number(process.env.STEPS ?? 14);

test.each(SEEDS)(
  "in history %i no released build changes, the fixed path is the build in use, and reviews hide nothing",
  { timeout: STEPS * 20_000 },
  async (seed, reached) => {
    expect(await playHistories({ seed, numRuns: 1, length: STEPS })).toEqual(expect.arrayContaining(reached));
  },
);
