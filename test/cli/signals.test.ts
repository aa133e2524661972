import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { ageKey } from "../secrets/fixtures.js";
import { changesOf, withFault } from "../support/faults.js";
import { project } from "../support/sandbox.js";

const key = await ageKey();
const FILES = {
  "project.yaml": `pw: !secret ${await key.seal("one")}\n`,
  "m/module.yaml": `pw: !secret ${await key.seal("two")}\n`,
  "m/a.tpl": "a",
  "m/b.tpl": "b",
  "_repo/plain/a": "a",
  "_repo/plain/b": "b",
};

function start() {
  const box = project(FILES, { AGC_AGE_KEY: key.identity, AGC_BOIL: "_repo" });
  box.ok("build");
  return box;
}

/** Each path, and whether a source there is as it was. */
const state = (box) =>
  readdirSync(box.root, { recursive: true })
    .sort()
    .map((path) => [path, path in FILES && box.read(path) === FILES[path]]);

test.each([
  ["reveal", []],
  ["create", ["plain", "out"]],
  ["secret", ["rekey", "-r", key.recipient]],
  ["build", ["--out", "out"]],
  ["render", ["_repo/plain", "--out", "out"]],
])("Ctrl-C waits until `%s` has written all", (command, args) => {
  const [whole, stopped] = [start(), start()];
  const halfway = Math.ceil(changesOf(whole, [command, ...args]).length / 2);
  expect(withFault(stopped, [command, ...args], "SIGINT", halfway).code).toBe(null);
  expect(state(stopped)).toEqual(state(whole));
});
