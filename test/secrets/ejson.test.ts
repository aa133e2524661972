import { expect, test } from "vitest";
import { stringify } from "yaml";
import { project } from "../support/sandbox.js";
import { ejsonKey, revealed } from "./fixtures.js";

const key = ejsonKey();
const json = (values) => JSON.stringify({ _public_key: key.publicKey, ...values }, null, 2);
const start = (files) =>
  project(
    { [`../keys/${key.publicKey}`]: `${key.privateKey}\n`, "m/a.tpl": "{{ secrets | jsonify }}", ...files },
    { EJSON_KEYDIR: "../keys" },
  );

test.each([
  ["secrets.ejson", json],
  ["secrets@uat.eyaml", (values) => stringify(JSON.parse(json(values)))],
])("%s opens", (name, write) => {
  const values = (seal) => ({ _user: "me", _db: { keys: [seal("é\n"), seal("")] }, port: 80, on: true, none: null });
  const box = start({ [name]: write(values(key.seal)) });
  expect(JSON.parse(revealed(box, "m/a"))).toEqual(values((text) => text));
  expect(JSON.parse(box.read("_builds/uat/1/m/a"))).toEqual(values(() => expect.stringMatching(/^__secret_keys_/)));
});

test("plain text and damaged ciphertext stop the build, and are not shown", () => {
  const err = start({ "secrets.ejson": json({ a: "hunter2", _b: { c: "EJ[1:hunter2]" } }) }).fails("build");
  expect(err).toContain("secrets.ejson:3:8: error: `a` is not encrypted");
  expect(err).toContain("secrets.ejson:5:10: error: the ciphertext of `c` is damaged");
  expect(err).not.toContain("hunter2");
  expect(start({ "secrets.ejson": '{"_public_key": "../x"}' }).fails("build")).toContain("64 hex digits");
});

test("a missing key and a value for another key are named", () => {
  const stranger = ejsonKey();
  const box = start({ "secrets.ejson": json({ a: stranger.seal("x") }) });
  box.ok("build");
  expect(box.fails("reveal")).toContain("secrets.ejson:3:8: error: the file's EJSON key does not open this");
  box.write({ "secrets.ejson": box.read("secrets.ejson").replace(key.publicKey, stranger.publicKey) });
  expect(box.fails("reveal")).toContain("EJSON_KEYDIR");
});

test("equally specific files merge, unless they set one value", () => {
  const box = start({
    "secrets.ejson": json({ db: { a: key.seal("1") } }),
    "secrets.eyaml": json({ db: { b: key.seal("2") } }),
  });
  expect(JSON.parse(revealed(box, "m/a"))).toEqual({ db: { a: "1", b: "2" } });
  box.write({ "secrets.eyaml": json({ db: { a: key.seal("2") } }) });
  expect(box.fails("build")).toContain("two equally specific files set `secrets.db.a`");
});
