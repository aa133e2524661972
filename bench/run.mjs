// `make bench`. It prints a Markdown table, and exits 1 if a target is missed.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { writeFleet } from "./fleet.mjs";
import { inTurn, median, PYTHON, peakMegabytes, seconds, watchSeconds } from "./measure.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 9);
const scratch = mkdtempSync(join(tmpdir(), "agc-bench-"));
const expected = join(scratch, "expected");
const remove = (path) => rmSync(path, { recursive: true, force: true });

const agc = (cwd, words) => ({ cwd, command: [process.execPath, resolve("dist/agc.cjs"), ...words.split(" ")] });
const cold = (cwd, flags = "") => ({ ...agc(cwd, `build --all${flags}`), prepare: () => remove(join(cwd, "_builds")) });
const baseline = (cwd) => ({
  cwd,
  command: [PYTHON, resolve("bench/baseline.py"), ".", expected],
  prepare: () => remove(expected),
});
const time = (value) => (value < 1 ? `${Math.round(value * 1000)} ms` : `${value.toFixed(2)} s`);

function row(work, figures, target, met) {
  console.log(`| ${work} | ${figures} | ${target}${met ? "" : " (missed)"} |`);
  if (!met) process.exitCode = 1;
}

function faster(work, project, flags, target, rounds) {
  const { first, second, ratio } = inTurn(baseline(project), cold(project, flags), rounds);
  row(
    work,
    `${ratio.toFixed(1)}x as fast as Jinja2: ${time(second)} against ${time(first)}`,
    `${target}x`,
    ratio >= target,
  );
}

function within(work, job, other, otherName, target, rounds) {
  const { first, second, ratio } = inTurn(job, other, rounds);
  row(
    work,
    `${ratio.toFixed(2)} of ${otherName}: ${time(first)} against ${time(second)}`,
    `at most ${target}`,
    ratio <= target,
  );
}

function memory(work, job, target) {
  const peak = peakMegabytes(job);
  row(work, `${peak} MB`, `under ${target} MB`, peak < target);
}

/** A race is fair only if both made the same files. module.yaml need only hold the same data. */
function checkSameFiles(project) {
  for (const entry of readdirSync(expected, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (!entry.isFile() || entry.name === "module.yaml") continue;
    if (!readFileSync(path).equals(readFileSync(path.replace(expected, join(project, "_builds")))))
      throw new Error(`${path} differs`);
  }
}

function diffOfUnrelatedFiles() {
  for (const [side, step] of Object.entries({ a: 7919, b: 104_729 })) {
    mkdirSync(join(scratch, side));
    const lines = Array.from({ length: 50_000 }, (_, index) => `line ${(index * step) % 60_013}\n`);
    writeFileSync(join(scratch, side, "file"), lines.join(""));
  }
  const taken = median(Array.from({ length: ROUNDS }, () => seconds(agc(scratch, "diff ./a ./b"))));
  row("`diff` of two unrelated files of 50,000 lines", time(taken), "3 s", taken <= 3);
}

try {
  const fleet = writeFleet(join(scratch, "fleet"), 40, 25);
  const small = writeFleet(join(scratch, "small"), 1, 3);
  const node = { cwd: fleet, command: [process.execPath, "-e", "0"] };
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n\n| Work | Measured | Target |\n|---|---|---|`,
  );

  faster("6,000 files, `--compat`", fleet, " --compat", 3, ROUNDS);
  checkSameFiles(fleet);
  faster("6,000 files, outputs validated", fleet, "", 2, ROUNDS);
  faster("18 files, `--compat`", small, " --compat", 1.2, ROUNDS * 4);
  for (const command of ["id", "where"])
    within(`\`agc ${command}\``, agc(fleet, `${command} -e test-0`), node, "`node -e 0`", 1.6, ROUNDS * 8);
  within("`check` of 6,000 files", agc(fleet, "check"), cold(fleet), "a cold build", 1, ROUNDS);
  within("a rebuild with no change", agc(fleet, "build --all"), cold(fleet), "a cold build", 1, ROUNDS);

  const build = median(Array.from({ length: ROUNDS }, () => seconds(cold(fleet))));
  const edited = [join(fleet, "app007/proxy.cfg.tpl"), join(fleet, "_builds/test-9/10/app007/proxy.cfg")];
  const watch = await watchSeconds(agc(fleet, "watch --all"), ...edited, ROUNDS * 2);
  row(
    "`watch --all`, one template edited",
    `${(watch / build).toFixed(2)} of a cold build: ${time(watch)}`,
    "under 0.1",
    watch < build / 10,
  );

  memory("peak memory at 6,000 files", cold(fleet), 300);
  for (const [what, services, environments] of [
    ["services", 400, 25],
    ["environments", 40, 250],
  ]) {
    const large = writeFleet(join(scratch, what), services, environments);
    within(`ten times the ${what}`, cold(large), cold(fleet), "6,000 files", 11, 3);
    memory("its peak memory", cold(large), 1000);
    remove(large);
  }
  diffOfUnrelatedFiles();
} finally {
  remove(scratch);
}
