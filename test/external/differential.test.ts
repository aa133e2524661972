import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { AgcError } from "../../src/diagnostics/index.js";
import { render } from "../support/engine.js";
import { randomCase, seeded, VALUES } from "../support/random-templates.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 4000);

function renderWithJinja(cases) {
  const script = fileURLToPath(new URL("render-with-jinja.py", import.meta.url));
  const input = JSON.stringify({ values: VALUES, cases });
  return JSON.parse(execFileSync("/usr/bin/python3", [script], { input, maxBuffer: 2 ** 30 }).toString());
}

function renderWithAgc({ template, files, syntax }) {
  try {
    return render(template, { compat: true, values: VALUES, files, syntax });
  } catch (error) {
    if (!(error instanceof AgcError)) throw error;
    return { error: error.message };
  }
}

/** Both give the same text, or both fail. Where Python shows an object's address, agc refuses. */
function agree(ours, theirs) {
  if (typeof theirs === "string" && ours.error?.includes("cannot be printed")) return true;
  return typeof theirs === "string" ? ours === theirs : typeof ours !== "string";
}

test(`--compat renders ${RUNS} random templates as Jinja2 does (SEED=${SEED})`, { timeout: 0 }, () => {
  const below = seeded(SEED);
  const cases = Array.from({ length: RUNS }, () => randomCase(below));
  const expected = renderWithJinja(cases);
  const differences = cases
    .map((one, index) => ({ ...one, ours: renderWithAgc(one), theirs: expected[index] }))
    .filter(({ ours, theirs }) => !agree(ours, theirs))
    .sort((a, b) => a.template.length - b.template.length);
  expect(differences.slice(0, 10)).toEqual([]);
  expect(expected.filter((result) => typeof result === "string").length).toBeGreaterThan(RUNS / 2);
});
