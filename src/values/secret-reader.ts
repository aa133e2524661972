import type { Node } from "../data/index.js";
import type { Locator, Place, Warn } from "../diagnostics/index.js";

/** How a compile gets its secrets: as placeholders, or in `reveal` as the real values. */
export interface SecretReader {
  /** Whether the texts are placeholders, which templates must then not compare or disguise. */
  readonly placeholders: boolean;
  /** The text for `key: !secret ciphertext`. It is asked for only if the environment uses that value. */
  value(key: string, ciphertext: string, place: () => Place): string;
  /** The maps that form the layer `secrets` in an environment, least specific first. */
  layer(env: string, warn: Warn, labels: readonly string[]): readonly SecretTree[];
}

/** Its keys are taken as they are: none has an `@env` suffix. */
export interface SecretTree {
  readonly root: Node;
  readonly locator: Locator;
}
