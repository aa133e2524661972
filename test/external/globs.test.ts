import fc from "fast-check";
import { expect, test } from "vitest";
import { globIn, matchesAny } from "../../src/compile/globs.js";
import { sandbox } from "../support/sandbox.js";

const RUNS = Number(process.env.RUNS ?? 3000);
const SEED = Number(process.env.SEED ?? 1);

const joined = (parts, most, glue = "") =>
  fc.array(parts, { minLength: 1, maxLength: most }).map((list) => list.join(glue));
const NAME = joined(fc.constantFrom(..."aaabbkA1.-_ !#[]*^+($|"), 3).filter((name) => !/^\.\.?$/.test(name));
const PATH = joined(fc.oneof(NAME, fc.constantFrom("a", "b", "a.b")), 4, "/");
const PIECE = fc.constantFrom(
  ..."aaabbkA1.-_ !#^+($|]",
  ..."* * * ** ** *** ? / / / / [ab] [!k] [^a] [a-k] [k-a] []] [!]] [a-] [ [/]".split(" "),
  ..."[[:digit:]] [![:alpha:]] [\\]]".split(" "),
  ..."\\* \\! \\# \\[ \\a \\ [.] [*] [+-1]".split(" "),
  "\\ ",
);
// Left out: `./a`, which agc takes for `/a` and git for nothing; and `a**/` and `**\/`, which git reads as `**/`
// although its manual says that they are ordinary asterisks.
const GLOB = fc
  .tuple(fc.constantFrom("", "", "!"), joined(PIECE, 5))
  .map((parts) => parts.join(""))
  .filter((glob) => !/^!?\.\/|^!?\/?[^*?[\\]*[^*?[\\/]\*\*+(?:\/|$)|\*\*\\\//.test(glob));
const CASE = fc.record({
  globs: fc.array(GLOB, { minLength: 1, maxLength: 4 }),
  paths: fc.array(PATH, { minLength: 20, maxLength: 20 }),
});

test("globs match what `git check-ignore` does", () => {
  const cases = fc.sample(CASE, { seed: SEED, numRuns: RUNS });
  const box = sandbox(Object.fromEntries(cases.map(({ globs }, at) => [`${at}/.gitignore`, `${globs.join("\n")}\n`])));
  const input = cases.flatMap(({ paths }, at) => paths.map((path) => `${at}/${path}\0`)).join("");
  box.run("git", ["init", "-q"]);
  const ignored = new Set(box.run("git", ["check-ignore", "--no-index", "--stdin", "-z"], { input }).out.split("\0"));
  expect(ignored.size).toBeGreaterThan(RUNS);

  const wrong = cases.flatMap(({ globs, paths }, at) => {
    const fromTop = globs.map((glob) => globIn(String(at), glob));
    const path = paths.find((one) => {
      const git = ignored.has(`${at}/${one}`);
      return matchesAny(globs, one) !== git || matchesAny(fromTop, `${at}/${one}`) !== git;
    });
    return path === undefined ? [] : JSON.stringify({ globs, path, git: ignored.has(`${at}/${path}`) });
  });
  expect(wrong.slice(0, 20)).toEqual([]);
});
