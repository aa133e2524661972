import { isUtf8 } from "node:buffer";
import type * as Age from "age-encryption";
import { fail, type Place } from "../diagnostics/index.js";
import { ARMOR_START } from "./age-value.js";
import { ageKeyTexts, KEY_HINT } from "./keys.js";

// The library's errors quote what it was given, which may be a key, so none of them is passed on.

function ageLibrary(): Promise<typeof Age> {
  return import("age-encryption");
}

export async function generateKey(): Promise<{ identity: string; recipient: string }> {
  const { generateX25519Identity, identityToRecipient } = await ageLibrary();
  const identity = await generateX25519Identity();
  return { identity, recipient: await identityToRecipient(identity) };
}

/** An age file that each of the recipients can open, in base64. */
export async function encryptFor(recipients: readonly string[], content: Uint8Array): Promise<string> {
  const encrypter = new (await ageLibrary()).Encrypter();
  for (const [index, recipient] of recipients.entries()) {
    try {
      encrypter.addRecipient(recipient);
    } catch {
      const what = /^AGE-SECRET-KEY/i.test(recipient) ? "is a private key" : "is no age recipient";
      fail(`recipient ${index + 1} of ${recipients.length} ${what}`, {
        hint: "a recipient starts with `age1`; `agc secret keygen` prints one, and writes it in the key's file",
      });
    }
  }
  return Buffer.from(await encrypter.encrypt(content)).toString("base64");
}

/** The user's age keys, which are looked for when the first is needed. */
export class Keyring {
  private loading: Promise<Age.Decrypter | undefined> | undefined;

  /** The content of an age file, or `undefined` if it is for none of the keys. */
  async tryOpen(file: Buffer, place: Place): Promise<Buffer | undefined> {
    const decrypter = await this.decrypter();
    const { armor } = await ageLibrary();
    try {
      const binary = file.toString("latin1").trimStart().startsWith(ARMOR_START) ? armor.decode(file.toString()) : file;
      return decrypter && Buffer.from(await decrypter.decrypt(binary));
    } catch (error) {
      if (error instanceof Error && error.message.startsWith("no identity matched")) return undefined;
      return fail("this ciphertext is damaged", {
        place,
        hint: "take it from git's history, or encrypt the value anew",
      });
    }
  }

  /** The content of a `!secret` value. */
  async open(base64: string, place: Place): Promise<Buffer> {
    return (await this.tryOpen(Buffer.from(base64, "base64"), place)) ?? this.refuse(place);
  }

  async refuse(place: Place): Promise<never> {
    if (await this.decrypter()) fail("none of your age keys opens this", { place, hint: KEY_HINT });
    fail("there is no age key to decrypt with", { hint: KEY_HINT });
  }

  private decrypter(): Promise<Age.Decrypter | undefined> {
    this.loading ??= loadKeys();
    return this.loading;
  }
}

async function loadKeys(): Promise<Age.Decrypter | undefined> {
  const keys = ageKeyTexts().flatMap(({ origin, text }) =>
    Array.from(text.replace(/#.*/g, "").match(/AGE-SECRET-KEY-\S+/g) ?? [], (identity) => ({ origin, identity })),
  );
  if (keys.length === 0) return undefined;
  const decrypter = new (await ageLibrary()).Decrypter();
  for (const { origin, identity } of keys) {
    try {
      decrypter.addIdentity(identity);
    } catch {
      fail(`an age key in ${origin} is damaged`);
    }
  }
  return decrypter;
}

/** Values are text, and decoding other bytes would change them. */
export function secretText(content: Uint8Array, place?: Place): string {
  if (isUtf8(content)) return Buffer.from(content).toString();
  return fail("a secret must be UTF-8 text", { place, hint: "encrypt the base64 of binary data" });
}
