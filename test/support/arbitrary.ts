import fc from "fast-check";

const AWKWARD = [
  ..." \t\n\r\"'\\#:-?,[]{}&*!|>%@`~=.0189eyn\0\u001b\u007f\u0085\u00a0\u2028\ufeff\x91\x92\ufdd0\ue000é😀",
  ...[
    "\r\n",
    ": ",
    " #",
    "- ",
    "---",
    "...",
    "<<",
    "{{ x }}",
    "{% if %}",
    "null",
    "NO",
    "true",
    "0x1F",
    "1e3",
    "22:22",
  ],
  ...["2031-04-09", "word", "@uat", "__proto__"],
];

/** Any text at all, with more than its share of what YAML and templates treat specially. */
export const anyText = fc.oneof(
  { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 6 }) },
  { weight: 1, arbitrary: fc.string({ unit: "binary" }) },
);
