// How time and memory grow with size.
import { lines, times, writeFiles, writeFleet } from "./fleet.mjs";
import { agc, cold, memory, newFolder, ROUNDS, remove, row, time, within } from "./jobs.mjs";
import { median, seconds } from "./measure.mjs";

const repeated = (count, make) => lines(times(count, make), String);
const items = (count, size) => repeated(count, (n) => `  - {name: n${n}, size: ${size}}`);

/** A module.yaml of so many lines. */
const VALUES = {
  "values that read their own file": (count) => `z: 1\n${repeated(count, (n) => `k${n}: v{{ module.z }}`)}`,
  "items under `!merge:name`": (count) => `list:\n${items(count / 2, 1)}list@uat: !merge:name\n${items(count / 2, 2)}`,
  "anchors and aliases": (count) => repeated(count / 2, (n) => `a${n}: &a${n} {n: ${n}}\nb${n}: *a${n}`),
  "lines that end in CRLF": (count) => repeated(count, (n) => `k${n}: value ${n}\r`),
};

export function values() {
  for (const [what, textOf] of Object.entries(VALUES)) {
    const [large, small] = [50_000, 5_000].map((count) =>
      cold(writeFiles(newFolder(), { "conf_uat.yaml": "name: uat\nnumber: 1\n", "m/module.yaml": textOf(count) })),
    );
    within(`50,000 ${what}`, large, small, "5,000", 12, 3);
  }
}

export function size() {
  const fleet = writeFleet(newFolder(), 40, 25);
  memory("peak memory at 6,000 files", cold(fleet), 300);
  for (const [what, services, environments] of [
    ["services", 400, 25],
    ["environments", 40, 250],
  ]) {
    const large = writeFleet(newFolder(), services, environments);
    within(`ten times the ${what}`, cold(large), cold(fleet), "6,000 files", 11, 1);
    memory("its peak memory", cold(large), 1000);
    remove(large);
  }
  const unrelated = (step) => repeated(50_000, (n) => `line ${(n * step) % 60_013}`);
  const pair = writeFiles(newFolder(), { "a/file": unrelated(7919), "b/file": unrelated(104_729) });
  const taken = median(times(ROUNDS, () => seconds(agc(pair, "diff ./a ./b"))));
  row("`diff` of two unrelated files of 50,000 lines", time(taken), "3 s", taken <= 3);
}
