// Commands to time, and the rows of the table that report them.
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { CACHE, inTurn, peakMegabytes, SCRATCH } from "./measure.mjs";

export const ROUNDS = Number(process.env.ROUNDS ?? 7);
export const remove = (path) => rmSync(path, { recursive: true, force: true });

let folders = 0;
export const newFolder = () => join(SCRATCH, `${++folders}`);

export const agc = (cwd, words) => ({ cwd, command: [process.execPath, resolve("dist/agc.cjs"), ...words.split(" ")] });

/** With no builds on disk and no record. */
export const cold = (cwd, flags = "--all") => ({
  ...agc(cwd, `build ${flags}`),
  prepare: () => [join(cwd, "_builds"), CACHE].forEach(remove),
});

export const time = (value) => (value < 1 ? `${Math.round(value * 1000)} ms` : `${value.toFixed(2)} s`);

/** A row with no target is there to be reported. */
export function row(work, figures, target, met = true) {
  console.log(`| ${work} | ${figures} | ${target ?? ""}${met ? "" : " (missed)"} |`);
  if (!met) process.exitCode = 1;
}

export function race(work, job, peer, peerName, { target, rounds = ROUNDS } = {}) {
  const { first, second, ratio } = inTurn(peer, job, rounds);
  const figures = `${ratio.toFixed(2)}x the speed of ${peerName}: ${time(second)} against ${time(first)}`;
  row(work, figures, target && `${target}x`, !(ratio < target));
}

export function within(work, job, other, otherName, target, rounds = ROUNDS) {
  const { first, second, ratio } = inTurn(job, other, rounds);
  const figures = `${ratio.toFixed(2)} of ${otherName}: ${time(first)} against ${time(second)}`;
  row(work, figures, target && `at most ${target}`, !(ratio > target));
}

export function memory(work, job, target) {
  const peak = peakMegabytes(job);
  row(work, `${peak} MB`, `under ${target} MB`, peak < target);
}
