// A file may hold a value that agc cannot read. That is an error only when something uses the value.

import { fail, type Place } from "../diagnostics/index.js";
import type { Node } from "./node.js";
import { type Bare, Opaque, type Value } from "./value.js";

const CIPHERTEXT = /^(?:ENC\[AES256_GCM,|EJ\[1:)/;
/** The keys that make a file one of SOPS (`sops_mac` in a `.env` file) or EJSON. */
const METADATA = /^(?:sops|sops_mac|_public_key)$/;

let showing = false;

/** Runs `write` with ciphertext written as it is, for a listing of values that nobody takes for the real ones. */
export function showingCiphertext<T>(write: () => T): T {
  const before = showing;
  showing = true;
  try {
    return write();
  } finally {
    showing = before;
  }
}

/** The documents of a file that is read as plain values, with any ciphertext of SOPS or EJSON marked. */
export function markCiphertext(roots: Node[]): Node[] {
  const mark = (node: Node): Node => {
    if (node.kind === "scalar") return CIPHERTEXT.test(node.text) ? { ...node, style: "encrypted" } : node;
    if (node.kind === "list") return { ...node, items: node.items.map(mark) };
    return { ...node, pairs: node.pairs.map(({ key, value }) => ({ key, value: mark(value) })) };
  };
  const isEncrypted = roots.some(
    (root) => root.kind === "map" && root.pairs.some(({ key }) => METADATA.test(key.text)),
  );
  return isEncrypted ? roots.map(mark) : roots;
}

export class Ciphertext extends Opaque {
  readonly description = "ciphertext";

  constructor(
    private readonly text: string,
    private readonly place: () => Place,
  ) {
    super();
  }

  override toText(): string {
    if (showing) return this.text;
    const [tool, name] = this.text.startsWith("EJ") ? ["EJSON", "secrets.ejson"] : ["SOPS", "secrets.sops.yaml"];
    return fail(`this value is encrypted with ${tool}, so the output would hold its ciphertext`, {
      notes: [{ message: "it is set at", place: this.place() }],
      hint: `decrypt the file first; or name it \`${name}\` in a project's root, read \`secrets.KEY\`, and run \`agc reveal\``,
    });
  }

  override toData(): Value {
    return this.toText();
  }

  override equals(other: Bare): boolean {
    return other instanceof Ciphertext && other.text === this.text;
  }
}

/** A decrypted value that is not UTF-8. */
export class BinarySecret extends Opaque {
  readonly description = "binary data";

  override toText(): string {
    return fail("a secret must be UTF-8 text", { hint: "encrypt the base64 of binary data" });
  }

  override toData(): Value {
    return this.toText();
  }
}
