import { expect, test } from "vitest";
import { goRegex } from "../../src/data/go-regex.js";

test.each([
  ["^(?i:pass)word$", ["PaSSword"], ["passWORD", "password\n"]],
  ["a(?i)b|c", ["aB", "C"], ["Ab"]],
  ["((?i)a)b", ["Ab"], ["AB"]],
  ["(?i)a(?-i)b[^c]", ["AbC"], ["ABx", "abc"]],
  ["(?i)^[^a-cé]+$", ["xyz"], ["B", "É"]],
  ["^\\p{Lu}+\\pN\\P{L}\\p{Greek}\\p{^Lu}$", ["ÉA1-αa"], ["ea1-αa", "EA1-aa"]],
  ["^\\Qa.b[\\E+\\Q*", ["a.b[[*"], ["axb[*"]],
  ["\\A[[:alpha:]_-]+[[:^digit:]][]a]\\z", ["a_-x]"], ["a1]"]],
  ["^[\\w-.]+\\:\\/{x}\\-$", ["a-.:/{x}-"], ["a,:/{x}-"]],
  ["^(?P<n>a{2,})\\x41\\x{1F600}\\101$", ["aaA😀A"], ["aA😀A"]],
  ["(?m)^b$", ["a\nb\nc"], ["a\rb"]],
  ["^a.b(?s).\\S\\s$", ["a\rb\nx "], ["a\nb\nx ", "axbxx\u00a0"]],
])("%s", (pattern, found, missed) => {
  expect([...found, ...missed].filter((text) => goRegex(pattern).test(text))).toEqual(found);
});

test.each(["(a", "a)", "[a", "(?=a)", "(a)\\1", "\\p{Nope}", "[[:nope:]]", "[b-a]", "a\\", "*a"])(
  "%s is no pattern of Go's",
  (pattern) => expect(goRegex(pattern)).toBeUndefined(),
);
