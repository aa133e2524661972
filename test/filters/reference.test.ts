import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { devops } from "../../filters/index.js";
import { LIST_METHODS, MAP_METHODS } from "../../src/template/builtins/container-methods.js";
import { FILTERS, GLOBALS, TESTS } from "../../src/template/builtins/index.js";
import { TEXT_METHODS } from "../../src/template/builtins/text-methods.js";
import { print, render } from "./render.js";

const PAGE = readFileSync(new URL("../../docs/filters.md", import.meta.url), "utf8");
const SETTING = {
  values: "{list: [3, 1], map: {a: 1}, _BUILD_DST_FOLDER: /build}",
  files: { "boot.sh": "echo hi\n", "/build/boot.sh": "echo hi\n" },
};

const ROWS = [...PAGE.matchAll(/^\| (.+) \| Example \| Result \|\n.*\n((?:\|.*\n)+)/gm)].flatMap(([, kind, body]) =>
  body
    .trimEnd()
    .split("\n")
    .map((line) => {
      const [, label, example, outcome, shown] = /^\| (.*?) \| `(.*)` \| (error: |→ |)`(.*)` \|$/.exec(line);
      return {
        kind,
        names: Array.from(label.matchAll(/`([^`(]+)[^`]*`/g), ([, name]) => name),
        example: example.replaceAll("\\|", "|"),
        outcome,
        result: shown.replaceAll("⏎", "\n").replaceAll("·", " "),
      };
    }),
);

test.each(ROWS)("$example", ({ names, example, outcome, result }) => {
  expect(example).toContain(names[0]);
  if (outcome === "") expect(print(example, SETTING)).toBe(result);
  else if (outcome === "error: ") expect(() => print(example, SETTING)).toThrow(result);
  else expect(render(`{% do ${example} %}{{ ${example.split(".")[0]} }}`, SETTING)).toBe(result);
});

test.each([
  ["Filter", { ...FILTERS, ...devops.filters }],
  ["Test", { ...TESTS, ...devops.tests }],
  ["Function", { ...GLOBALS, ...devops.globals }],
  ["Method of text", TEXT_METHODS],
  ["Method of a list", LIST_METHODS],
  ["Method of a map", MAP_METHODS],
])("the page lists every %s", (kind, table) => {
  const listed = ROWS.filter((row) => row.kind === kind).flatMap((row) => row.names);
  expect(Object.keys(table).filter((name) => !listed.includes(name))).toEqual([]);
});
