import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkYaml, parseForeignYaml } from "../../src/data/index.js";
import { Problems, Source } from "../../src/diagnostics/index.js";
import { YAML_EDITS, YAML_LINES, YAML_TOKENS } from "../support/random-yaml.js";
import { REPO } from "../support/sandbox.js";

const numRuns = Number(process.env.RUNS ?? 4000);
const seed = Number(process.env.SEED ?? 1);

function libyaml(texts) {
  const oracle = join(REPO, "test/external/libyaml-oracle.py");
  return JSON.parse(execFileSync("/usr/bin/python3", [oracle], { input: JSON.stringify(texts), maxBuffer: 1 << 28 }));
}

/** In the oracle's form. */
function tree(node) {
  if (node.kind === "scalar") return [node.style, node.tag ?? null, node.text];
  const children = node.kind === "list" ? node.items : node.pairs.flatMap(({ key, value }) => [key, value]);
  return [node.kind, /^!!(?:map|seq)$/.test(node.tag) ? "!" : (node.tag ?? null), children.map(tree)];
}

test.each([
  ["random lines", YAML_LINES],
  ["random indicators", YAML_TOKENS],
  ["edited files", YAML_EDITS],
])("%s are never read as other data than libyaml's, and pass as outputs only if it reads them", (_, arbitrary) => {
  const texts = fc.sample(fc.noBias(arbitrary), { seed, numRuns });
  let readable = 0;
  let read = 0;
  for (const [index, { documents, error }] of libyaml(texts).entries()) {
    const source = new Source("a.yaml", texts[index]);
    const label = JSON.stringify(source.text);
    const problems = new Problems();
    problems.attempt(() => checkYaml(source, problems.warn));
    if (error) {
      expect(problems.all, `${label}: ${error}`).not.toEqual([]);
      continue;
    }
    const roots = new Problems().attempt(() => parseForeignYaml(source.text, source));
    if (roots) expect(roots.map(tree), label).toEqual(documents);
    readable++;
    read += roots ? 1 : 0;
  }
  // The rest have keys that are empty or no scalars, or characters on which YAML 1.1 and 1.2 differ.
  expect(read / readable).toBeGreaterThan(0.75);
});
