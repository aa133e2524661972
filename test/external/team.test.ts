import { expect, test } from "vitest";
import { playHistories } from "../release/team.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 5);

test("over long histories no released build changes, and reviews hide nothing", {
  timeout: RUNS * 200_000,
}, async () => {
  const seen = await playHistories({ seed: SEED, numRuns: RUNS, length: 30 });
  expect(seen).toEqual(
    expect.arrayContaining(["conflict in a conf", "conflict in a build", "restored", "withdrawn", "rollback"]),
  );
});
