import fc from "fast-check";

const from = (...choices) => fc.constantFrom(...choices);
const split = (text) => from(...text.split("¦"));

const WORD = split(`a¦b c¦1¦-1¦a:b¦a#b¦:x¦?x¦'q''r'¦"d\\n"¦x ¦--¦é¦\u00a0¦a,b¦a]¦<<¦a\tb¦*x¦*x ¦&x k¦!t k¦""`);
const FLOW = split(
  `[]¦{}¦[a, [b]]¦{a: 1, 'b': [c],}¦{"a":1}¦[a b , -1]¦{a:1}¦[a: b]¦[a¦{a: }¦[-]¦[a,¦b]¦]¦}¦{a: [¦{¦[*x]¦{a}¦[&x a, !t b]`,
);
const ODD = split(
  `¦|¦|-¦>¦>-¦|+¦|2¦# c¦a # c¦a: b¦&x a¦!t a¦&x¦!t¦&x !t¦!!str &y 1¦- a¦---¦...¦? a¦'a'#c¦a :b¦%x¦"a¦a"¦'a¦a'¦a\\¦\t`,
);

const LINE = fc
  .tuple(
    from("", "", "", " ", "  ", "  ", "    "),
    from("", "", "", "", "- ", "- ", "-", "- - ", "-   ", "? ", ": "),
    fc.oneof(
      WORD.map((key) => `${key}: `),
      from("k: ", "j: ", "k:", "", ""),
    ),
    fc.oneof(WORD, WORD, FLOW, ODD, from("", "|", "&x", "&x v")),
  )
  .map((parts) => parts.join(""));

/** Lines that are each likely, in any order. */
export const YAML_LINES = fc
  .tuple(fc.array(LINE, { maxLength: 5 }), from("\n", "\n", "\r\n"), fc.boolean())
  .map(([lines, end, ended]) => lines.join(end) + (ended ? end : ""));

const TOKEN = split(
  `a¦b¦k: ¦k: ¦: ¦:¦- ¦-¦? ¦?¦ ¦ ¦  ¦\n¦\n¦\n ¦\n  ¦\r\n¦\r¦\t¦[¦]¦{¦}¦,¦, ¦#¦ #¦"¦'¦"q"¦'q'¦\\¦|¦>¦|+¦>-¦|1¦&x¦*x¦&x ¦!t¦!t ¦!¦!!str ¦%¦@¦.¦---¦--- ¦...¦%YAML 1.1\n¦\x85¦\u2028¦\ufeff¦\x07`,
);

/** YAML's indicators in any order. */
export const YAML_TOKENS = fc.array(TOKEN, { maxLength: 8, size: "max" }).map((tokens) => tokens.join(""));

const SAMPLES = [
  "a: &x\n  b: [1, {c: d}]\n  e: 'f'\ng: *x\nh:\n- i: !t j\n  k: \"l\"\n",
  "a: |\n  b\n\n   c\nd: >-\n  e\n  f\n\n   g\n  h\ni: |+\n  j\n\nk: l\n",
  "- a\n  b\n- 'c\n\n  d'\n- \"e\\\n  f \\t\\x41\"\n- [g,\n  h: i]\n- ? j\n  : k\n",
  '%YAML 1.1\n---\n{\n  "a": [1, 2], # c\n  b: {c: &x d, e: *x}\n}\n...\n--- !t\na: b\n',
  "a: &x {b: 1}\nc:\n  <<: *x\n  d: !If\n    - e\n    - !Ref f # g\n  h: !Sub |\n    i\n",
];

/** Good files, with a few characters put in or taken out. */
export const YAML_EDITS = fc
  .tuple(
    from(...SAMPLES),
    fc.array(fc.tuple(fc.noBias(fc.nat(999)), fc.oneof(TOKEN, from("")), fc.nat(2)), { minLength: 1, maxLength: 2 }),
  )
  .map(([sample, edits]) =>
    edits.reduce((text, [where, token, dropped]) => {
      const at = where % text.length;
      return text.slice(0, at) + token + text.slice(at + dropped);
    }, sample),
  );
