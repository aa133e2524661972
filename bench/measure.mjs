import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const SCRATCH = mkdtempSync(join(tmpdir(), "agc-bench-"));
export const CACHE = join(SCRATCH, "cache");

/** Node 20 spends some 100 ms on NODE_EXTRA_CA_CERTS at each start, which would flatter every ratio to it. */
const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(?:AGC|NODE_EXTRA_CA_CERTS)/.test(name))),
  PATH: `${resolve("test/external/programs/bin")}:${process.env.PATH}`,
  XDG_CACHE_HOME: CACHE,
};
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const PEAK =
  "import os,sys; pid=os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]); print(os.wait4(pid, 0)[2].ru_maxrss)";

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

export function run([program, ...args], cwd, stdout = "ignore") {
  const done = spawnSync(program, args, { cwd, env: ENV, stdio: ["ignore", stdout, "pipe"], maxBuffer: 1 << 30 });
  if (done.status !== 0) throw new Error(`${args.join(" ")} failed:\n${done.stderr ?? done.error}`);
  return done.stdout;
}

/** The seconds that a whole process takes. `prepare` runs first, and is not timed. */
export function seconds({ command, cwd, prepare }) {
  prepare?.();
  const start = performance.now();
  run(command, cwd);
  return (performance.now() - start) / 1000;
}

export function peakMegabytes({ command, cwd, prepare }) {
  prepare?.();
  return Math.round(
    Number(
      run([PYTHON, "-c", PEAK, ...command], cwd, "pipe")
        .toString()
        .trim()
        .split("\n")
        .at(-1),
    ) / 1024,
  );
}

/** Runs two jobs in turn, so that a change in the machine's load hits both. The ratio is the first's time to the second's. */
export function inTurn(first, second, rounds) {
  const pairs = Array.from({ length: rounds }, () => [seconds(first), seconds(second)]);
  return {
    first: median(pairs.map(([a]) => a)),
    second: median(pairs.map(([, b]) => b)),
    ratio: median(pairs.map(([a, b]) => a / b)),
  };
}

/** The seconds from saving a template until a running `watch` has the change in `output`, which it writes last. */
export async function watchSeconds({ command: [program, ...args], cwd }, template, output, rounds) {
  const child = spawn(program, args, { cwd, env: ENV, stdio: "ignore" });
  const edit = async (mark) => {
    const start = performance.now();
    appendFileSync(template, `${mark}\n`);
    while (!readFileSync(output, "utf8").includes(mark)) {
      if (child.exitCode !== null) throw new Error("watch has ended");
      await sleep(2);
    }
    const taken = (performance.now() - start) / 1000;
    await sleep(500);
    return taken;
  };
  try {
    await edit("# started");
    const taken = [];
    for (let round = 0; round < rounds; round++) taken.push(await edit(`# edit ${round}.`));
    return median(taken);
  } finally {
    child.kill();
    await once(child, "exit");
  }
}
