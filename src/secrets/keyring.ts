import type * as Age from "age-encryption";
import { fail, type Place } from "../diagnostics/index.js";
import { ageLibrary, NO_SSH } from "./age.js";
import { ARMOR_START } from "./age-value.js";
import { commandKeys, KEY_HINT, type KeySource, storedKeys } from "./keys.js";

// The library's errors quote what it was given, which may be a key, so none of them is passed on.

/** The user's age keys, which are looked for when the first is needed. */
export class Keyring {
  private decrypter: Age.Decrypter | undefined;
  private hasKeys = false;
  /** The recipients for which the key command has run. */
  private readonly asked = new Set<string | undefined>();
  private readonly problems = new Set<string>();
  /** Whether there is a key that only `sops` can use. */
  needsSops = false;

  /** An age file does not say whom it is for. `likely` gives recipients to ask the key command for, in that case. */
  constructor(private readonly likely: () => readonly string[] = () => []) {}

  /** The content of an age file, or `undefined` if it is for none of the keys. */
  async tryOpen(file: Buffer, place: Place, recipient?: string): Promise<Buffer | undefined> {
    if (!this.decrypter) {
      this.decrypter = new (await ageLibrary()).Decrypter();
      this.add(storedKeys());
    }
    let content = await this.decrypt(file, place);
    for (const wanted of content ? [] : recipient === undefined ? [undefined, ...this.likely()] : [recipient]) {
      if (content || this.asked.has(wanted)) continue;
      this.asked.add(wanted);
      if (this.add(commandKeys(wanted))) content = await this.decrypt(file, place);
    }
    return content;
  }

  /** The content of a `!secret` value. */
  async open(base64: string, place: Place): Promise<Buffer> {
    const file = Buffer.from(base64, "base64");
    const content = await this.tryOpen(file, place);
    if (content) return content;
    const header = Buffer.from(await binaryOf(file).catch(() => file)).toString("latin1");
    const stanzas = header.slice(0, header.indexOf("\n--- ")).match(/^-> \S+/gm) ?? [];
    if (stanzas.length === 0 || !stanzas.every((stanza) => stanza.startsWith("-> ssh-"))) return this.refuse(place);
    return fail("this is encrypted for an SSH key, and agc does not read SSH keys", { place, hint: NO_SSH });
  }

  refuse(place: Place): never {
    const notes = Array.from(this.problems, (message) => ({ message }));
    if (this.hasKeys) fail("none of your age keys opens this", { place, notes, hint: KEY_HINT });
    const hasSsh = notes.some(({ message }) => message.includes("SSH"));
    fail(`there is no age key to decrypt with${hasSsh ? ": SSH keys are not read" : ""}`, { notes, hint: KEY_HINT });
  }

  /** Tells whether that brought any key. */
  private add(sources: readonly KeySource[]): boolean {
    let added = false;
    for (const { origin, identities, problem, needsSops = false } of sources) {
      if (problem) this.problems.add(`${origin} ${problem}`);
      this.needsSops ||= needsSops;
      for (const identity of identities) {
        try {
          this.decrypter?.addIdentity(identity);
          added = true;
        } catch {
          this.problems.add(`an age key in ${origin} is damaged`);
        }
      }
    }
    this.hasKeys ||= added;
    return added;
  }

  private async decrypt(file: Buffer, place: Place): Promise<Buffer | undefined> {
    if (!this.decrypter || !this.hasKeys) return undefined;
    try {
      return Buffer.from(await this.decrypter.decrypt(await binaryOf(file)));
    } catch (error) {
      if (error instanceof Error && error.message.startsWith("no identity matched")) return undefined;
      return fail("this ciphertext is damaged", {
        place,
        hint: "take it from git's history, or encrypt the value again",
      });
    }
  }
}

async function binaryOf(file: Buffer): Promise<Uint8Array> {
  const isArmored = file.toString("latin1").trimStart().startsWith(ARMOR_START);
  return isArmored ? (await ageLibrary()).armor.decode(file.toString()) : file;
}
