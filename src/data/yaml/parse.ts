import type { Locator, Source, Warn } from "../../diagnostics/index.js";
import type { Node } from "../node.js";
import { COMPAT_RULES, DEFAULT_RULES, type Rules } from "../rules.js";
import { fullYaml } from "./full-parse.js";
import { quickYaml } from "./quick-parse.js";
import { YamlReading } from "./reading.js";
import { doubtTypes } from "./typed-doubts.js";

/** One tree for each document of a YAML text. */
export function parseYaml(text: string, locator: Locator, rules: Rules = DEFAULT_RULES): Node[] {
  return quickYaml(text, new YamlReading(locator, rules.scalars)) ?? parseAnyYaml(text, locator, rules);
}

/**
 * The same for a text that other tools write or read, just as libyaml takes it. A source file differs in two ways: its
 * quotes must close in time, and a block of text at its very end has its newline even if the file lacks one.
 */
export function parseForeignYaml(text: string, locator: Locator): Node[] {
  return parseYaml(text, locator, COMPAT_RULES);
}

/** `parseYaml` without the quick way. */
export function parseAnyYaml(text: string, locator: Locator, rules: Rules): Node[] {
  return fullYaml(text, new YamlReading(locator, rules.scalars));
}

/**
 * Fails unless an output is YAML, and warns of what only some readers take. libyaml is the judge, as the readers of
 * Python, Ruby and Go (so those of Ansible, kubectl and Helm) are made from it.
 */
export function checkYaml(source: Source, warn?: Warn): void {
  let reading = new YamlReading(source, "output");
  let roots = quickYaml(source.text, reading);
  if (!roots) {
    reading = new YamlReading(source, "output");
    roots = fullYaml(source.text, reading);
  }
  if (warn) for (const root of roots) doubtTypes(root, reading);
  for (const [message, { at, hint }] of reading.doubts) warn?.(message, { place: source.place(at), hint });
}
