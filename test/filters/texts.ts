import fc from "fast-check";

const AWKWARD = [
  ..." \t\n\r'\"\\$`!#;=:%&<>[]{},*?~-.|@é😀\x01\x7f\x85\xa0\u2028\ufeff",
  "${",
  "%{",
  "$(",
  "\\n",
  "]]>",
];
const TYPED = ["yes", "NO", "null", "0644", "1e3", "0o7", "22:22", "2031-04-09", "~", "true", "---"];

/** Text that a careless writer would change. */
export const TEXT = fc.oneof(
  fc.array(fc.constantFrom(...AWKWARD, "a", "word "), { maxLength: 8 }).map((parts) => parts.join("")),
  fc
    .array(fc.constantFrom("long words ", "word", "\n", " ", "'"), { maxLength: 50, size: "max" })
    .map((parts) => parts.join("")),
  fc.constantFrom(...TYPED),
  fc.string({ unit: "grapheme" }),
);

export const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 3, numRuns });

/** The options under which a template sees `x`. */
export const given = (x) => ({ values: new Map([["x", x]]) });
