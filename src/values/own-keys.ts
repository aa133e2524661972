import { slips, type Warn } from "../diagnostics/index.js";
import type { Cell } from "./cell.js";

/** The top-level keys that speak to agc. */
export const OWN_KEYS: readonly string[] = ["_ignores", "_executable", "_extends", "_skip", "_labels", "_pin"];

/** Any other key is a value, so a misspelt one of these would do nothing, unseen. */
export function warnOfOwnKeySlips(layer: Cell, warn: Warn): void {
  for (const key of layer.keys() ?? []) {
    const near =
      typeof key === "string" &&
      key.startsWith("_") &&
      key.length < 15 &&
      OWN_KEYS.find((own) => slips(own, key) === 1);
    if (near)
      warn(`\`${key}\` means nothing to agc`, { place: layer.child(key)?.place, hint: `did you mean \`${near}\`?` });
  }
}
