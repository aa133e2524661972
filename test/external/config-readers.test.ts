import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { printOrNull } from "../filters/render.js";
import { given, sample, TEXT } from "../filters/texts.js";

const TEXTS = sample(TEXT, 600);

const READ_INI = `
import configparser, json, sys
def read(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.optionxform = str
    parser.read_string(text)
    return [list(pair) for pair in parser["section"].items()]
json.dump([read(text) for text in json.load(sys.stdin)], sys.stdout)`;

test("configparser reads back whatever to_ini agrees to write", () => {
  const pairs = TEXTS.flatMap((text) => [[["key", text]], [[text, "value"]]]);
  const written = pairs
    .map((pair) => ({ pair, ini: printOrNull("{'section': x} | to_ini", given(new Map(pair))) }))
    .filter(({ ini }) => ini !== null);
  const input = JSON.stringify(written.map(({ ini }) => ini));
  expect(written.length).toBeGreaterThan(pairs.length / 3);
  expect(JSON.parse(execFileSync("/usr/bin/python3", ["-c", READ_INI], { input }))).toEqual(
    written.map(({ pair }) => pair),
  );
});
