import type { Value } from "../data/index.js";
import { typos, type Warn } from "../diagnostics/index.js";
import type { Cell } from "./cell.js";
import { type DraftMap, isGone, placeOf } from "./draft.js";

/** Those that only a conf has, and that are ordinary names anywhere else. */
const CONF_KEYS: readonly string[] = ["_labels", "_pin"];

/** The top-level keys that speak to agc. */
export const OWN_KEYS: readonly string[] = ["_ignores", "_executable", "_extends", "_skip", ...CONF_KEYS];

/** Any other key is a value, so a misspelt one of these would do nothing, unseen. */
export function warnOfOwnKeyTypos(layer: Cell, isConf: boolean, warn: Warn): void {
  for (const key of layer.keys()?.filter(mayBeOwn) ?? []) {
    const near = OWN_KEYS.find((own) => typos(own, key) === 1);
    if (near === undefined || (CONF_KEYS.includes(near) && (!isConf || key[1]?.toLowerCase() !== near[1]))) continue;
    warn(`\`${key}\` means nothing to agc`, { place: layer.child(key)?.place, hint: `did you mean \`${near}\`?` });
  }
}

function mayBeOwn(key: Value): key is string {
  return typeof key === "string" && key.startsWith("_") && key.length < 15;
}

/** For a values file that is no conf. */
export function warnOfExtends({ entries }: DraftMap, warn: Warn): void {
  const draft = entries.get("_extends");
  if (!draft || isGone(draft)) return;
  const file = draft.kind === "leaf" && typeof draft.value === "string" ? draft.value : "base.yaml";
  warn("`_extends` works only in a conf: here it is an ordinary value", {
    place: placeOf(draft.origin),
    hint: `start this file with \`{% include ${JSON.stringify(file)} %}\` and a line \`---\`; what follows merges over it`,
  });
}
