import { expect, test } from "vitest";
import { AGC, project } from "../support/sandbox.js";
import { ageKey, ejsonKey, sopsFile } from "./fixtures.js";

const CORE = "tr0ub4dor";
const SECRET = `${CORE}"<{[`;
const [key, ejson] = [await ageKey(), ejsonKey()];
const FORBIDDEN = [CORE, Buffer.from(CORE).toString("base64"), key.identity, ejson.privateKey];

const FILES = {
  ".agcrc": `secrets: {recipients: [${key.recipient}]}`,
  "m/module.yaml": `pw: !secret ${await key.seal(SECRET)}\n`,
  "m/a.txt.tpl": "{{ pw }} {{ pw | b64encode }} {{ secrets.sops_pw }} {{ secrets.ejson_pw }}\n",
  "secrets.sops.yaml": await sopsFile(key, { sops_pw: SECRET }),
  "secrets.ejson": JSON.stringify({ _public_key: ejson.publicKey, ejson_pw: ejson.seal(SECRET) }),
  [`../keys/${ejson.publicKey}`]: ejson.privateKey,
};
const start = (files) => project({ ...FILES, ...files }, { AGC_AGE_KEY: key.identity, EJSON_KEYDIR: "../keys" });

function runClean(box, line, env = {}) {
  const result = box.run(process.execPath, [AGC, ...line.split(" "), "--verbose"], { input: SECRET, env });
  for (const text of FORBIDDEN) expect(result.out + result.err, line).not.toContain(text);
  return result;
}

test("no command shows a secret or a key, or writes one outside _revealed", () => {
  const box = start();
  const lines = [
    "build --all",
    "build --stdout",
    "reveal",
    "inspect",
    "inspect --json",
    "explain m.pw",
    "explain secrets.sops_pw",
    "explain --file m/a.txt:1",
    "matrix",
    "check",
    "verify",
    "resolve m/module.yaml",
    "convert m/module.yaml --to json",
    "render ../t.tpl -f m/module.yaml",
    "secret encrypt",
    "secret keygen",
    "secret rekey",
    "diff --pending",
    "diff --all --format markdown",
    "diff --semantic",
    "list",
    "info",
    "id",
    "where",
    "next",
    "retire 1",
  ];
  box.write({ "../t.tpl": "{{ pw }}" });
  for (const line of lines) expect(runClean(box, line), line).toMatchObject({ code: 0 });
  expect(box.read("_revealed/uat/1/m/a.txt")).toContain(SECRET);
  for (const path of box.list(".").filter((name) => !name.startsWith("_revealed/"))) {
    for (const text of FORBIDDEN) expect(box.read(path), path).not.toContain(text);
  }
});

const THROWS = "export const boom = (text) => { if (!text.startsWith('__')) throw new Error(text); return text; };";

test.each([
  ["an output that no longer parses", { "m/b.json.tpl": '{"a": "{{ pw }}"}' }, "m/b.json.tpl:1"],
  ["a filter that throws", { "m/b.tpl": "\n{{ pw | boom }}", "filters/boom.mjs": THROWS }, "m/b.tpl:2"],
  ["a schema", { "m/module.schema.json": '{"properties": {"pw": {"maxLength": 3}}}' }, "m/module.yaml:1"],
])("%s with the real value gives its place and no more", (_name, files, place) => {
  const box = start(files);
  box.ok("build");
  expect(runClean(box, "reveal")).toMatchObject({ code: 2, err: expect.stringContaining(place) });
  expect(box.has("_revealed")).toBe(false);
});

test("a key that is damaged, or in the wrong variable, is not shown", () => {
  const box = start();
  box.ok("build");
  expect(runClean(box, "reveal", { AGC_AGE_KEY: `${key.identity}X` }).err).toContain("`AGC_AGE_KEY` is damaged");
  expect(runClean(box, "reveal", { AGC_AGE_KEY: "", AGC_AGE_KEY_FILE: key.identity }).err).toContain("cannot be read");
});
