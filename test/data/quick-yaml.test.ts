import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_RULES, fromPlain, isBlank, parseAnyYaml, writeYaml } from "../../src/data/index.js";
import { quickYaml } from "../../src/data/yaml/quick-parse.js";
import { Source } from "../../src/diagnostics/index.js";
import { anyText } from "../support/arbitrary.js";

const RUNS = Number(process.env.RUNS ?? 2000);
const SEED = Number(process.env.SEED ?? 1);

/** A blank has no position of its own. */
const shape = (nodes) => JSON.stringify(nodes, (_, node) => (node?.kind && isBlank(node) ? "blank" : node));

/** Whether the quick reader took the text. If it did, it must agree with the full one. */
function agrees(text) {
  const source = new Source("a.yaml", text);
  const quick = quickYaml(text, source);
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
const word = from(
  "a",
  "b c",
  "1",
  "-1",
  "a:b",
  "a#b",
  ":x",
  "'q''r'",
  '"d\\n"',
  "x ",
  "--",
  "é",
  "\u00a0",
  "a,b",
  "a]",
  "<<",
);
const flow = from(
  "[]",
  "{}",
  "[a, [b]]",
  "{a: 1, 'b': [c],}",
  '{"a":1}',
  "[a b , -1]",
  "{a:1}",
  "[a: b]",
  "[a",
  "{a: }",
  "[-]",
);
const odd = from(
  "",
  "|",
  "|-",
  ">",
  "# c",
  "a # c",
  "a: b",
  "&x a",
  "!t a",
  "- a",
  "---",
  "...",
  "? a",
  "'a'#c",
  "a :b",
  "%x",
);
const line = fc
  .tuple(
    from("", "", "", " ", "  ", "  ", "    "),
    from("", "", "", "- ", "- ", "-", "- - ", "-   "),
    fc.oneof(
      word.map((key) => `${key}: `),
      from("k: ", "k: ", "k:", "", ""),
    ),
    fc.oneof(word, word, flow, odd, from("", "|")),
  )
  .map((parts) => parts.join(""));

test("lines put together at random are read alike, or left to the full parser", () => {
  check(fc.tuple(fc.array(line, { maxLength: 4 }), from("", "\n", "\n")).map(([lines, end]) => lines.join("\n") + end));
});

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
