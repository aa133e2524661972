import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_RULES, fromPlain, isBlank, parseAnyYaml, writeYaml } from "../../src/data/index.js";
import { quickYaml } from "../../src/data/yaml/quick-parse.js";
import { YamlReading } from "../../src/data/yaml/reading.js";
import { Source } from "../../src/diagnostics/index.js";
import { anyText } from "../support/arbitrary.js";
import { YAML_EDITS, YAML_LINES } from "../support/random-yaml.js";

const RUNS = Number(process.env.RUNS ?? 1200);
const SEED = Number(process.env.SEED ?? 1);

/** A blank has no position of its own. */
const shape = (nodes) => JSON.stringify(nodes, (_, node) => (node?.kind && isBlank(node) ? "blank" : node));

/** Whether the quick reader took the text. If it did, it must agree with the full one. */
function agrees(text) {
  const source = new Source("a.yaml", text);
  const quick = quickYaml(text, new YamlReading(source, "as-written"));
  if (quick) expect(shape(quick), JSON.stringify(text)).toBe(shape(parseAnyYaml(text, source, DEFAULT_RULES)));
  return quick !== undefined;
}

function check(texts) {
  let taken = 0;
  const property = fc.property(texts, (text) => {
    taken += Number(agrees(text));
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
  expect(taken).toBeGreaterThan(RUNS / 20);
}

const from = (...choices) => fc.constantFrom(...choices);

test("lines put together at random are read alike, or left to the full parser", () => check(YAML_LINES));

test("so are good files with a few characters changed", () => check(YAML_EDITS));

test("so is written YAML with one character put in or taken out", () => {
  const text = fc.oneof(anyText, from("a", "b", "x\ny\n", "x\n\n y"));
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.array(tie("data"), { maxLength: 3 }),
      fc.dictionary(from("a", "b", "c d"), tie("data")),
    ),
  }));
  const edited = fc.tuple(data, fc.boolean(), fc.nat(), from("", " ", "\n", "-", ":", "#", "'", "\n---\n"), fc.nat(1));
  check(
    edited.map(([value, indentLists, where, char, dropped]) => {
      const written = writeYaml(fromPlain(value), { indentLists });
      const at = where % written.length;
      return written.slice(0, at) + char + written.slice(at + dropped);
    }),
  );
});

test("it takes an everyday file", () => {
  expect(agrees("---\n# note\na: 1 # why\nb:\n- {c: 'd', e: [f]}\n- g: |\n    h\n\n    i\n  j:\n---\nk: \"l\"")).toBe(
    true,
  );
});

test("an item that is handed over finds the anchors as they were before it", () => {
  expect(agrees("a: &x 1\nb: [*x, &x 2, c: d]\ne: *x\n")).toBe(true);
});

test("a mistake in a long text is found without reading all of it again", () => {
  const text = `${"- a: [1, 2]\n".repeat(50_000)}- b: c: d\n`;
  const read = () => quickYaml(text, new YamlReading(new Source("a.yaml", text), "as-written"));
  expect(read).toThrow("a.yaml:50001: invalid YAML");
});

test("it takes anchors, tags and CRLF, and hands over only the item that it cannot read", () => {
  const text =
    "a: &x {b: !Ref c,\n  d: e}\nf:\n  <<: *x\n  g: >\n    h\n    i\n  j: !Sub |\n    k\nl:\n- ? m\n  : *x\n";
  expect([agrees(text), agrees(text.replaceAll("\n", "\r\n"))]).toEqual([true, true]);
});
