import type { Locator } from "../diagnostics/index.js";
import { isBlank, type Node } from "./node.js";
import { parseJson } from "./parse-json.js";
import { parseYaml } from "./parse-yaml.js";
import type { Rules } from "./rules.js";

/** The endings that serve wherever `.yaml` does. */
export const DATA_EXTENSIONS: readonly string[] = [".yaml", ".yml", ".json", ".jsonc"];

export function isJsonFile(name: string): boolean {
  return /\.jsonc?$/i.test(name);
}

/** The documents of a YAML or JSON file that hold anything. */
export function parseDocuments(text: string, locator: Locator, json: boolean, rules: Rules): Node[] {
  return json ? parseJson(text, locator) : parseYaml(text, locator, rules).filter((node) => !isBlank(node));
}
