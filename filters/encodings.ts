import { createHash } from "node:crypto";
import type { Value } from "../src/data/index.js";
import { fail } from "../src/diagnostics/index.js";
import { asChoice, asText, disguised, type Native, native } from "../src/template/index.js";

const ENCODINGS = new Map<string, BufferEncoding>([
  ["utf8", "utf8"],
  ["utf16le", "utf16le"],
  ["latin1", "latin1"],
  ["iso88591", "latin1"],
  ["ascii", "ascii"],
]);
const HASHES = "md5 sha1 sha224 sha256 sha384 sha512 sha3_224 sha3_256 sha3_384 sha3_512 blake2b blake2s";
const NODE_HASH_NAMES: Record<string, string> = { blake2b: "blake2b512", blake2s: "blake2s256" };
const ANSIBLE_NAMESPACE = "361e6d51-faec-444a-9079-341386da8e2e";

export const ENCODING_FILTERS: Record<string, Native> = {
  b64encode: native(["value", "encoding?"], (call, value: Value, encoding: Value = "utf-8") =>
    bytesOf(call.text(value), encodingNamed(encoding)).toString("base64"),
  ),

  b64decode: native(["value", "encoding?"], (call, value: Value, encoding: Value = "utf-8") => {
    const text = call.text(value);
    return disguised("b64decode", text) ?? decode(text.replace(/\s/g, ""), encodingNamed(encoding));
  }),

  hash: native(["value", "hashtype?"], (call, value: Value, type: Value = "sha1") => {
    const name = asChoice(asText(type, "`hashtype`").toLowerCase(), "`hashtype`", HASHES.split(" "));
    return digest(NODE_HASH_NAMES[name] ?? name.replace("_", "-"), bytesOf(call.text(value)));
  }),

  checksum: hashing("sha1"),
  sha1: hashing("sha1"),
  md5: hashing("md5"),

  to_uuid: native(["value", "namespace?"], (call, value: Value, namespace: Value = ANSIBLE_NAMESPACE) => {
    const space = asText(namespace, "`namespace`").replace(/^urn:uuid:|[{}-]/g, "");
    if (!/^[\da-f]{32}$/i.test(space)) fail("`namespace` must be a UUID");
    const hex = digest("sha1", Buffer.concat([Buffer.from(space, "hex"), bytesOf(call.text(value))]));
    const variant = (8 + (Number.parseInt(hex.charAt(16), 16) % 4)).toString(16);
    return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, `$1-$2-5$3-${variant}$4-$5`);
  }),
};

function hashing(algorithm: string): Native {
  return native(["value"], (call, value: Value) => digest(algorithm, bytesOf(call.text(value))));
}

function encodingNamed(value: Value): BufferEncoding {
  const name = asText(value, "`encoding`").toLowerCase().replace(/[-_]/g, "");
  return ENCODINGS.get(name) ?? fail("`encoding` must be `utf-8`, `utf-16-le`, `latin-1` or `ascii`");
}

function bytesOf(text: string, encoding: BufferEncoding = "utf8"): Buffer {
  const bytes = Buffer.from(text, encoding);
  return bytes.toString(encoding) === text ? bytes : fail(`the text has a character that ${encoding} cannot hold`);
}

function decode(base64: string, encoding: BufferEncoding): string {
  if (base64.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(base64)) fail("the text is not base64");
  const bytes = Buffer.from(base64, "base64");
  const text = bytes.toString(encoding);
  return Buffer.from(text, encoding).equals(bytes) ? text : fail(`the decoded bytes are not ${encoding} text`);
}

function digest(algorithm: string, bytes: Buffer): string {
  return createHash(algorithm).update(bytes).digest("hex");
}
