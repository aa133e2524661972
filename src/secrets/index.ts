import { placeholder } from "../data/index.js";
import type { Project } from "../project/index.js";
import type { SecretReader } from "../values/index.js";

/** Reads each secret as its placeholder, which needs no key. */
export function placeholderSecrets(_project: Project): SecretReader {
  return { placeholders: true, value: (key, ciphertext) => placeholder(key, ciphertext), layer: () => [] };
}
