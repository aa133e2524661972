import { expect, test } from "vitest";
import { AgcError } from "../../src/diagnostics/index.js";
import { prepare } from "../support/engine.js";
import { randomCase, seeded, VALUES } from "../support/random-templates.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 2000);
const SPLINTERS = [
  ..."{{ }} {% %} {# #} ( ) [ ] { } ' \" \\ , . : | = * ** - + ~ $ 0 1e 😀 \r \0 is not in if else".split(" "),
  ..."loop self super caller kwargs ns range namespace() cycler(1) __proto__ recursive with raw".split(" "),
  ..."break continue endif endfor endblock endmacro else raw".split(" ").map((name) => `{% ${name} %}`),
];

/** The template with a few of its words dropped, repeated or replaced. */
function damaged(template, below) {
  const words = template.split(/\b|(?<= )/);
  for (let left = below(3); left > 0; left--) {
    const added = [[], [words[below(words.length)]], [SPLINTERS[below(SPLINTERS.length)]]][below(3)];
    words.splice(below(words.length), below(2), ...added);
  }
  return words.join("");
}

/** What `work` gives, or `undefined` if it fails as it should: with an error that has a line. */
function attempt(template, work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof AgcError && error.diagnostics.every(({ place }) => place?.line)) return undefined;
    throw new Error(`${JSON.stringify(template)} threw`, { cause: error });
  }
}

test(`damaged templates give a result or a placed error (SEED=${SEED})`, () => {
  const below = seeded(SEED);
  let rendered = 0;
  for (let run = 0; run < RUNS; run++) {
    const one = randomCase(below);
    const template = damaged(one.template, below);
    const options = { ...one, values: VALUES, compat: below(2) > 0, rules: { isolateChanges: true } };
    const engine = prepare(template, options);
    const explaining = prepare(template, { ...options, setting: { tracing: true } });
    const text = attempt(template, engine.render);
    for (const { trace, renderValues } of [engine, explaining]) {
      const pieces = attempt(template, trace);
      expect(pieces?.map((piece) => piece.text).join(""), template).toBe(text);
      attempt(template, () => renderValues().map((part) => part.fill?.().value));
    }
    if (text !== undefined) rendered++;
  }
  expect(rendered).toBeGreaterThan(RUNS / 10);
});
