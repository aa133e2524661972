// What others wrote must be the same data after agc, to PyYAML's libyaml and to Kubernetes' own reader.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { data } from "../compile/support.js";
import { project, REPO } from "../support/sandbox.js";
import { withPrograms } from "./programs.js";

const WORDS =
  `on Off y N yes ~ null 0644 0o17 0x1F 0b11 1_000 1e3 1.0e+3 1.10 .5 +1 -0 012 08 22:22 1:30.5 2031-04-09 True
  a@prod @prod a@@b {{x}} {%x%} _delete _match $patch *a &a !a - ? # a#b 100m 1Gi é 12345678901234567890 <<`.split(
    /\s+/,
  );
const TEXT = fc
  .array(fc.constantFrom(...WORDS, " ", "\n", "\n\n", ": ", "\t", '"', "'", "\\", "\u0085"), { maxLength: 3 })
  .map((parts) => parts.join(""));
const PLAIN = fc.constantFrom(...WORDS.filter((word) => /^[\w~.+$é]|^-0/.test(word)));
const SCALAR = fc.oneof(
  PLAIN,
  TEXT.map((text) => JSON.stringify(text).replaceAll("\u0085", "\\N")),
  PLAIN.map((word) => `!!str ${word}`),
);
const { node: NODE } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    SCALAR,
    fc.array(tie("node"), { maxLength: 3 }).map((items) => `[${items.join(", ")}]`),
    fc.tuple(SCALAR, tie("node")).map(([key, value]) => (/^(?:~|null|1234)/.test(key) ? "{}" : `{${key} : ${value} }`)),
  ),
}));

const SAME = `
import sys, yaml
def read(path): return [repr(d) for d in yaml.load_all(open(path), yaml.CSafeLoader) if d is not None]
for before, after in zip(sys.argv[1::2], sys.argv[2::2]):
    one, other = read(before), read(after)
    if len(one) != len(other): print(before, len(one), len(other))
    for a, b in zip(one, other):
        if a != b: print(before, a[:300], b[:300])
`;

/** Passes each text through a base, and gives the project and the paths before and after. */
function passed(texts) {
  const files = texts.flatMap((text, at) => [
    [`_vendor/${at}.yaml`, text],
    [`m/${at}.yaml.tpl`, data("", `base: _vendor/${at}.yaml`)],
  ]);
  const box = project(Object.fromEntries(files));
  expect(box.agc("build", "-e", "prod")).toMatchObject({ code: 0, err: "" });
  const paths = texts.flatMap((_, at) => [`_vendor/${at}.yaml`, `_builds/prod/1/m/${at}.yaml`]);
  expect(box.run("/usr/bin/python3", ["-c", SAME, ...paths])).toEqual({ code: 0, out: "", err: "" });
  return { box, paths };
}

test("generated documents come through as the same data", () => {
  const nodes = fc.sample(NODE, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1000) });
  const documents = nodes.map(
    (node) => `apiVersion: a.test/v1\nkind: A\nmetadata: &m {name: a}\nv: &v ${node}\nw: {<<: *m, v: *v }\n`,
  );
  const { box, paths } = passed([documents.join("---\n# empty\n---\n")]);
  const [before, after] = paths.map((path) =>
    box.run("kubectl", ["label", "--local", "-f", path, "a=b", "-o", "json"], { env: withPrograms(box) }),
  );
  expect(before).toMatchObject({ code: 0, err: "" });
  expect(after).toEqual(before);
});

const CORPUS = join(REPO, "../shared/corpus/kubernetes");

test.skipIf(!existsSync(CORPUS))("published manifests and CRDs come through as the same data", () => {
  const names = readdirSync(CORPUS, { recursive: true }).filter((name) => /\.ya?ml$/.test(name));
  expect(names.length).toBeGreaterThan(10);
  passed(names.map((name) => readFileSync(join(CORPUS, name))));
});
