// Keys, and files in the formats of age, SOPS and EJSON, made as the tests run.
import { createCipheriv, createHash, randomBytes } from "node:crypto";
import { xsalsa20poly1305 } from "@noble/ciphers/salsa.js";
import { x25519 } from "@noble/curves/ed25519.js";
import { armor, Decrypter, Encrypter, generateX25519Identity, identityToRecipient } from "age-encryption";
import { stringify } from "yaml";
import { boxKey } from "../../src/secrets/nacl-box.js";

export async function ageKey() {
  const identity = await generateX25519Identity();
  const recipient = await identityToRecipient(identity);
  const encrypt = (content) => {
    const encrypter = new Encrypter();
    encrypter.addRecipient(recipient);
    return encrypter.encrypt(content);
  };
  return {
    identity,
    recipient,
    encrypt,
    /** What follows `!secret`. */
    seal: async (text) => Buffer.from(await encrypt(text)).toString("base64"),
    /** The text of a value, or `undefined` if it is not for this key. */
    open(base64) {
      const decrypter = new Decrypter();
      decrypter.addIdentity(identity);
      return decrypter.decrypt(Buffer.from(base64, "base64"), "text").catch(() => undefined);
    },
  };
}

/** A value as SOPS encrypts it: its type, and the text that Go prints for it. */
export class Sealed {
  constructor(
    readonly type,
    readonly text,
  ) {}
}

/** A value that SOPS leaves as it is. `text` is what Go prints for it. */
export class Clear {
  constructor(
    readonly value,
    readonly text = String(value),
  ) {}
}

/** The text of a SOPS file. Plain strings in `documents` are encrypted as text. */
export async function sopsFile(key, documents, settings = {}) {
  const dataKey = randomBytes(32);
  const encrypt = (text, type, context) => {
    const iv = randomBytes(32);
    const cipher = createCipheriv("aes-256-gcm", dataKey, iv).setAAD(Buffer.from(context));
    const [data, tag] = [Buffer.concat([cipher.update(text), cipher.final()]), cipher.getAuthTag()];
    return `ENC[AES256_GCM,data:${data.toString("base64")},iv:${iv.toString("base64")},tag:${tag.toString("base64")},type:${type}]`;
  };
  const mac = createHash("sha512");
  if (settings.mac_only_encrypted)
    mac.update("8a3fd2ad54ce66527b1034f3d147be0b0b975b3bf44f72c6fdadec8176f27d69", "hex");
  const walk = (node, path) => {
    if (node === null || node === "") return node;
    if (typeof node === "string") return walk(new Sealed("str", node), path);
    if (node instanceof Clear) {
      if (!settings.mac_only_encrypted) mac.update(node.text);
      return node.value;
    }
    if (node instanceof Sealed) {
      if (node.type !== "comment") mac.update(node.text);
      return encrypt(node.text, node.type, path);
    }
    if (Array.isArray(node)) return node.map((item) => walk(item, path));
    return Object.fromEntries(Object.entries(node).map(([name, value]) => [name, walk(value, `${path}${name}:`)]));
  };
  const trees = [documents].flat().map((document) => walk(document, ""));
  const lastmodified = "2031-04-09T10:11:12Z";
  const age = [{ recipient: key.recipient, enc: armor.encode(await key.encrypt(dataKey)) }];
  const { grouped, ...rest } = settings;
  const sops = {
    ...(grouped ? { key_groups: [{ age }] } : { kms: [], age }),
    lastmodified,
    mac: encrypt(mac.digest("hex").toUpperCase(), "str", lastmodified),
    version: "3.9.0",
    ...rest,
  };
  return trees.map((tree) => stringify({ ...tree, sops }, { lineWidth: 0 })).join("---\n");
}

export function ejsonKey() {
  const own = x25519.keygen();
  const base64 = (bytes) => Buffer.from(bytes).toString("base64");
  return {
    publicKey: Buffer.from(own.publicKey).toString("hex"),
    privateKey: Buffer.from(own.secretKey).toString("hex"),
    seal(text) {
      const [sender, nonce] = [x25519.keygen(), randomBytes(24)];
      const box = xsalsa20poly1305(boxKey(own.publicKey, sender.secretKey), nonce).encrypt(Buffer.from(text));
      return `EJ[1:${base64(sender.publicKey)}:${base64(nonce)}:${base64(box)}]`;
    },
  };
}

/** Builds uat, reveals it, and gives the text of one revealed file. */
export function revealed(box, path) {
  box.ok("build");
  box.ok("reveal");
  return box.read(`_revealed/uat/1/${path}`);
}
