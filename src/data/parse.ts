import type { Locator } from "../diagnostics/index.js";
import { refuseConflict } from "./conflict.js";
import { parseJson } from "./json/parse.js";
import { isBlank, type Node } from "./node.js";
import { refuseNoBreakSpaces } from "./pasted-text.js";
import type { Rules } from "./rules.js";
import { markCiphertext } from "./unreadable.js";
import { parseYaml } from "./yaml/parse.js";

/** The endings that serve wherever `.yaml` does. */
export const DATA_EXTENSIONS: readonly string[] = [".yaml", ".yml", ".json", ".jsonc"];

export function isJsonFile(name: string): boolean {
  return /\.jsonc?$/i.test(name);
}

/** The documents of a YAML or JSON file that hold anything. */
export function parseDocuments(text: string, locator: Locator, json: boolean, rules: Rules): Node[] {
  refuseConflict(text, locator);
  if (json) return markCiphertext(parseJson(text, locator));
  const roots = parseYaml(text, locator, rules).filter((node) => !isBlank(node));
  if (rules.scalars === "as-written") refuseNoBreakSpaces(text, roots, locator);
  return markCiphertext(roots);
}
