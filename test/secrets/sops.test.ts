import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { ageKey, Clear, revealed, Sealed, sopsFile } from "./fixtures.js";

const key = await ageKey();
const start = (text, files = {}) =>
  project({ "secrets.sops.yaml": text, "m/a.tpl": "{{ secrets | jsonify }}", ...files }, { AGC_AGE_KEY: key.identity });
const opened = (box) => JSON.parse(revealed(box, "m/a"));

test("values of every type open, in lists and maps, past comments", async () => {
  const text = await sopsFile(key, {
    db: { password: "0644", hosts: [new Sealed("comment", " first"), "a", { deep: ["b"] }] },
    port: new Sealed("int", "5432"),
    ratio: new Sealed("float", "0.00000015"),
    off: new Sealed("bool", "False"),
    since: new Sealed("time", "2031-04-09T00:00:00Z"),
    empty: "",
    none: null,
    "user@prod": "as written",
    open_unencrypted: {
      on: new Clear(true, "True"),
      small: new Clear(1.5e-7, "0.00000015"),
      big: new Clear(1e21, "1".padEnd(22, "0")),
    },
  });
  const box = start(`#ENC[AES256_GCM,data:AA==,iv:AA==,tag:AA==,type:comment]\n${text}`);
  expect(opened(box)).toEqual({
    db: { password: "0644", hosts: ["a", { deep: ["b"] }] },
    port: 5432,
    ratio: 1.5e-7,
    off: false,
    since: "2031-04-09T00:00:00Z",
    empty: "",
    none: null,
    "user@prod": "as written",
    open_unencrypted: { on: true, small: 1.5e-7, big: 1e21 },
  });
  const built = JSON.parse(box.read("_builds/uat/1/m/a"));
  expect(built.db.hosts).toEqual([
    expect.stringMatching(/^__secret_hosts_/),
    { deep: [expect.stringMatching(/^__secret_deep_/)] },
  ]);
  expect(built.open_unencrypted.on).toBe(true);
});

test.each([
  { unencrypted_suffix: "_name" },
  { encrypted_suffix: "_key" },
  { unencrypted_regex: "^user" },
  { encrypted_regex: "(?i)^API" },
  { encrypted_regex: "^(?i:API)\\Q_\\E\\p{Ll}+$" },
  { encrypted_regex: "key$", mac_only_encrypted: true },
  { unencrypted_suffix: "_name", grouped: true },
])("a file with %j opens, and refuses a value that should be encrypted", async (settings) => {
  const text = await sopsFile(key, { user_name: new Clear("me"), api_key: "k" }, settings);
  const box = start(text);
  expect(opened(box)).toEqual({ user_name: "me", api_key: "k" });
  box.write({ "secrets.sops.yaml": text.replace(/ENC\[.*/, "hunter2") });
  const err = box.fails("build");
  expect(err).toContain("secrets.sops.yaml:2:10: error: `api_key` is not encrypted");
  expect(err).not.toContain("hunter2");
});

test("comments can say what is encrypted", async () => {
  const values = { user: new Clear("me"), db: { key: "k" } };
  const only = (await sopsFile(key, values, { encrypted_comment_regex: "sops:enc" })).replace("db:", "# sops:enc\ndb:");
  const except = `# public\n${await sopsFile(key, values, { unencrypted_comment_regex: "public" })}`;
  for (const text of [only, except]) {
    expect(opened(start(text))).toEqual({ user: "me", db: { key: "k" } });
    expect(start(text.replace(/ENC\[.*/, "plain")).fails("build")).toContain("`key` is not encrypted");
  }
});

test("a comment is only what stands outside a value, and above the key that it is for", async () => {
  const values = {
    note: new Clear("a # sops:enc"),
    script: new Clear("x\n# sops:enc\n"),
    list: [{ key: "k", user: new Clear("me") }],
  };
  const text = await sopsFile(key, values, { encrypted_comment_regex: "sops:enc" });
  expect(opened(start(text.replace("- key:", "- # sops:enc\n    key:")))).toEqual({
    note: "a # sops:enc",
    script: "x\n# sops:enc\n",
    list: [{ key: "k", user: "me" }],
  });
});

test("a binary value stops only the reveal that uses it", async () => {
  const text = await sopsFile(key, { a: "x", store: new Sealed("str", Buffer.from([0xfe, 0xed])) });
  const box = start(text, { "m/a.tpl": "{{ secrets.a }}" });
  expect(revealed(box, "m/a")).toBe("x");
  box.write({ "m/a.tpl": "\n{{ secrets.store | b64encode }}" });
  box.ok("build");
  expect(box.fails("reveal")).toContain("m/a.tpl:2");
});

test("an encrypted file that is not read gets a warning", async () => {
  const text = await sopsFile(key, { a: "x" });
  const unused = ["prod.enc.yaml", "secrets.prod.sops.yaml", "secrets@prod.eu.sops.yaml"];
  const others = { ".sops.yaml": "creation_rules: []", "secrets@prod.sops.yaml": text };
  const { err } = start(text, { ...others, ...Object.fromEntries(unused.map((name) => [name, text])) }).agc("build");
  expect(err.match(/^\S+(?=: warning: this file is encrypted)/gm)).toEqual(unused);
});

test("an encrypted file that is read as plain values cannot be printed", async () => {
  const box = project({
    "v.yaml": await sopsFile(key, { pw: "x", user_unencrypted: new Clear("me") }),
    "v.json": JSON.stringify({ _public_key: "ab", pw: "EJ[1:a:b:c]" }),
  });
  const render = (template, file) => box.sh(`echo '${template}' | agc render - -f ${file}`);
  expect(render("{{ user_unencrypted }}", "v.yaml").out).toBe("me\n");
  for (const filter of ["", "| b64encode", "| jsonify"])
    expect(render(`{{ pw ${filter} }}`, "v.yaml").err).toMatch(/encrypted with SOPS[\s\S]*v.yaml:1:5/);
  expect(render("{{ pw }}", "v.json --compat").err).toContain("encrypted with EJSON");
  box.write({ "m/module.yaml": box.read("v.yaml"), "m/a.tpl": "{{ pw }}" });
  expect(box.fails("build")).toMatch(/m\/a.tpl:1:\d+: error: this value is encrypted with SOPS/);
});

test("a key source that fails does not hide a good one, and is named if none is left", async () => {
  const box = start(await sopsFile(key, { a: "x" }), {
    "../.config/sops/age/keys.txt": await key.encrypt("a key under a passphrase"),
  });
  Object.assign(box.env, {
    SOPS_AGE_KEY_FILE: "missing",
    SOPS_AGE_KEY: "AGE-SECRET-KEY-1X",
    SOPS_AGE_KEY_CMD: "false",
  });
  expect(opened(box)).toEqual({ a: "x" });
  box.env.AGC_AGE_KEY = "";
  expect(box.fails("reveal")).toMatch(/cannot be read\n.*is damaged\n.*has a passphrase.*\n.*failed\n/);
});

test("the key command is told the recipient", async () => {
  const box = start(await sopsFile(key, { a: "x" }), { [`../keys/${key.recipient}`]: key.identity });
  Object.assign(box.env, { AGC_AGE_KEY: "", SOPS_AGE_KEY_CMD: 'cat "$HOME/keys/$SOPS_AGE_RECIPIENT"' });
  expect(opened(box)).toEqual({ a: "x" });
});

test("an SSH key is named as what agc does not read", async () => {
  const box = project({
    "m/module.yaml": `pw: !secret ${await key.seal("x")}`,
    "../id": `-----BEGIN OPENSSH ${"PRIVATE"} KEY-----`,
  });
  box.env.AGC_AGE_KEY_FILE = "../id";
  box.ok("build");
  expect(box.fails("reveal")).toContain("SSH keys are not read");
  expect(box.fails("secret", "encrypt", "-r", "ssh-ed25519 AAAA")).toContain("agc does not read SSH keys");
});

test("the documents of a file share one MAC, and merge in order", async () => {
  expect(opened(start(await sopsFile(key, [{ a: "1", b: "1" }, { b: "2" }])))).toEqual({ a: "1", b: "2" });
});

test.each([
  ["a value removed", (text) => text.replace(/^a: .*\n/, ""), "MAC"],
  ["items swapped", (text) => text.replace(/( {2}- ENC.*\n)( {2}- ENC.*\n)/, "$2$1"), "MAC"],
  ["a plain value changed", (text) => text.replace("visible", "changed"), "MAC"],
  ["its time changed", (text) => text.replace("2031", "2032"), "MAC"],
  ["its MAC removed", (text) => text.replace(/ {2}mac: .*\n/, ""), "MAC"],
  ["a key renamed", (text) => text.replace(/^a:/, "b:"), "moved from another key"],
])("a file with %s is not revealed", async (_name, tamper, message) => {
  const box = start(tamper(await sopsFile(key, { a: "x", list: ["1", "2"], c_unencrypted: new Clear("visible") })));
  box.ok("build");
  expect(box.fails("reveal")).toContain(message);
  expect(box.has("_revealed")).toBe(false);
});

test("a file that was never encrypted stops the build, and is not quoted", () => {
  expect(start("password: hunter2\n").fails("build")).toContain("this file is not encrypted");
  expect(start("password: [hunter2\n").fails("build")).not.toContain("hunter2");
});

test("the most specific file wins, and the files of other environments need no key", async () => {
  const box = start(await sopsFile(key, { a: "all", b: "all", c: "all" }), {
    "secrets@prod-2.sops.yml": await sopsFile(key, { c: "prod-2" }),
    "secrets@prod.sops.yaml": await sopsFile(key, { b: "prod", c: "prod" }),
    "secrets@uat.sops.yaml": await sopsFile(await ageKey(), { a: "uat" }),
  });
  box.ok("build", "--all");
  box.ok("reveal", "-e", "prod-2");
  expect(JSON.parse(box.read("_revealed/prod-2/1/m/a"))).toEqual({ a: "all", b: "prod", c: "prod-2" });
  expect(box.fails("reveal")).toContain("secrets@uat.sops.yaml: error: none of your age keys");
  box.write({ "secrets@prdo.sops.yaml": "" });
  expect(box.fails("build")).toContain("did you mean `@prod`?");
});

test("a file with no age recipient goes to the sops program", async () => {
  const text = (await sopsFile(key, { a: "x" })).replace("  age:", "  pgp:");
  const box = start(text, { "../bin/sops": '#!/bin/sh\n[ "$1" = --decrypt ] && [ -f "$4" ] && echo "a: from sops"\n' });
  chmodSync(box.path("../bin/sops"), 0o755);
  expect(opened(box)).toEqual({ a: "from sops" });
  box.env.AGC_AGE_KEY_FILE = "my.key";
  box.write({ "../bin/sops": '#!/bin/sh\necho "a: $SOPS_AGE_KEY_FILE $(echo $SOPS_AGE_KEY | cut -c 1-14)"\n' });
  expect(opened(box)).toEqual({ a: "my.key AGE-SECRET-KEY" });
  box.write({ "../bin/sops": "#!/bin/sh\necho hunter2 >&2; exit 1\n" });
  expect(box.fails("reveal")).toMatch(/^secrets.sops.yaml: error: `sops` cannot decrypt this file\n.*says why\n$/);
});

test("an encrypted `false` that switches a branch gets a warning, and stops the reveal if data changes", async () => {
  const text = await sopsFile(key, { sites: [new Sealed("comment", " first"), { tls: new Sealed("bool", "False") }] });
  const box = start(text, { "m/a.tpl": "{{ 443 if secrets.sites[0].tls else 80 }}" });
  box.ok("build");
  expect(box.agc("reveal")).toMatchObject({
    code: 0,
    err: expect.stringMatching(/^m\/a.tpl:1:11: warning: with the real secrets this condition takes another branch/m),
  });
  expect(box.read("_revealed/uat/1/m/a")).toBe("80");
  box.write({ "m/b.yaml.tpl": "port: {{ 443 if secrets.sites[0].tls else 80 }}" });
  box.ok("build");
  expect(box.fails("reveal")).toContain("`m/b.yaml` has other data than was reviewed");
  expect(box.has("_revealed/uat/1/m/b.yaml")).toBe(false);
});
