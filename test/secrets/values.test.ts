import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { AGC, project, sandbox } from "../support/sandbox.js";
import { ageKey, revealed } from "./fixtures.js";

const [key, other] = [await ageKey(), await ageKey()];
const encrypt = (box, input, ...args) => box.run(process.execPath, [AGC, "secret", "encrypt", ...args], { input });
const ciphertext = ({ out }) => /^!secret (\S+)\n$/.exec(out)[1];

test("keygen writes a private key where reveal finds it, and never over another", () => {
  const box = project({ "m/a.tpl": "{{ password }}" });
  const recipient = box.ok("secret", "keygen").trim();
  box.write({ "m/module.yaml": `password: ${encrypt(box, "hunter2", "-r", recipient).out}` });
  expect(revealed(box, "m/a")).toBe("hunter2");
  expect(box.fails("secret", "keygen")).toContain("never overwritten");

  box.ok("secret", "keygen", "--out", "keys/own");
  const written = box.read("keys/own");
  expect(statSync(box.path("keys/own")).mode & 0o777).toBe(0o600);
  expect(box.fails("secret", "keygen", "--out", "keys/own")).toContain("never overwritten");
  expect(box.read("keys/own")).toBe(written);
});

test.each([
  ["a\n", "a"],
  ["a\r\n", "a"],
  ["a\n\n", "a\n"],
  ["\ufeff é ", "\ufeff é "],
])("encrypt takes %j less one final newline", async (input, secret) => {
  const box = project({ "m/a.tpl": "{{ x }}" }, { AGC_AGE_KEY: key.identity });
  box.write({ "m/module.yaml": `x: ${encrypt(box, input, "-r", key.recipient).out}` });
  expect(revealed(box, "m/a")).toBe(secret);
});

test("encrypt takes the recipients of the environment from the settings", async () => {
  const box = project({ ".agcrc": `secrets: {recipients: {uat: [${key.recipient}], prod: ${other.recipient}}}` });
  const readers = async (...args) => {
    const value = ciphertext(encrypt(box, "x", ...args));
    return [await key.open(value), await other.open(value)];
  };
  expect(await readers()).toEqual(["x", undefined]);
  expect(await readers("-e", "prod-2")).toEqual([undefined, "x"]);
  expect(await readers("--all")).toEqual(["x", "x"]);
});

test("encrypt refuses no recipient, a private key as one, and bytes that are no text", () => {
  const box = sandbox();
  expect(encrypt(box, "x").err).toContain("there is no recipient");
  const { err } = encrypt(box, "x", "-r", key.identity, "--verbose");
  expect(err).toContain("is a private key");
  expect(err).not.toContain(key.identity);
  expect(encrypt(box, Buffer.from([0xff]), "-r", key.recipient).err).toContain("UTF-8");
});

test("a placeholder changes with the ciphertext, and not with its folding", async () => {
  const value = await key.seal("x");
  const box = project({
    "project.yaml": `a: {pw: !secret ${value}}\nb:\n  pw: !secret >\n    ${value.match(/.{1,60}/g).join("\n    ")}\n`,
    "m/module.yaml": `pw: !secret ${await key.seal("x")}`,
    "m/a.tpl": "{{ project.a.pw }} {{ project.b.pw }} {{ pw }}",
  });
  box.ok("build");
  const [first, folded, rotated] = box.read("_builds/uat/1/m/a").split(" ");
  expect(first).toMatch(/^__secret_pw_[0-9a-f]{8}__$/);
  expect(folded).toBe(first);
  expect(rotated).not.toBe(first);
});

test("what is no age file is a placed error that does not show the line", async () => {
  for (const written of ["hunter2", (await key.seal("x")).slice(0, 150)]) {
    const err = project({ "project.yaml": `a: 1\npw: !secret ${written}\n` }).fails("build");
    expect(err).toMatch(/^project.yaml:2:\d+: error: `!secret` takes a whole age file/);
    expect(err).not.toContain(written);
  }
});

test.each(["AGC_AGE_KEY", "SOPS_AGE_KEY", "AGC_AGE_KEY_FILE", "SOPS_AGE_KEY_FILE", "SOPS_AGE_KEY_CMD"])(
  "keys come from %s",
  async (variable) => {
    const keys = `# two keys\r\n${other.identity}\r\n${key.identity}\r\n`;
    const value = { KEY: keys, FILE: "../keys", CMD: "cat ../keys" }[variable.split("_").at(-1)];
    const files = { "../keys": keys, "m/module.yaml": `x: !secret ${await key.seal("ok")}`, "m/a.tpl": "{{ x }}" };
    expect(revealed(project(files, { [variable]: value }), "m/a")).toBe("ok");
  },
);
