import { isUtf8 } from "node:buffer";
import type * as Age from "age-encryption";
import { fail, type Place } from "../diagnostics/index.js";

// The library's errors quote what it was given, which may be a key, so none of them is passed on.

export const NO_SSH = "use an age key, which `agc secret keygen` makes; a SOPS file can have SSH keys, through `sops`";

export function ageLibrary(): Promise<typeof Age> {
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
    if (recipient.startsWith("ssh-")) {
      fail(`recipient ${index + 1} of ${recipients.length} is an SSH key, and agc does not read SSH keys`, {
        hint: NO_SSH,
      });
    }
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

/** Values are text, and decoding other bytes would change them. */
export function secretText(content: Uint8Array, place?: Place): string {
  if (isUtf8(content)) return Buffer.from(content).toString();
  return fail("a secret must be UTF-8 text", { place, hint: "encrypt the base64 of binary data" });
}
