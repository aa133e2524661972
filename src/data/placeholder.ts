import { createHash } from "node:crypto";

/** Outside `reveal` a secret is ordinary text of this shape, so it passes through any joining and quoting. */
const PLACEHOLDER = /__secret_([\w.-]*?)_[0-9a-f]{8}__/g;

const SHORTEST = "__secret__00000000__".length;
const NONE: readonly never[] = [];

/** `__secret_<key>_<8 hex>__`, where the hex changes whenever `identity` (the ciphertext) does. */
export function placeholder(key: string, identity: string | Uint8Array): string {
  const digest = createHash("sha256").update(identity).digest("hex").slice(0, 8);
  return `__secret_${key.replace(/[^\w.-]/g, "_")}_${digest}__`;
}

/** Each placeholder in `text`, with its key. */
export function placeholdersIn(text: string): readonly { text: string; key: string }[] {
  if (text.length < SHORTEST || !text.includes("__secret_")) return NONE;
  return Array.from(text.matchAll(PLACEHOLDER), (found) => ({ text: found[0], key: found[1] as string }));
}
