import { extname } from "node:path";
import {
  DEFAULT_RULES,
  isJsonFile,
  type Node,
  nodeValue,
  parseDocuments,
  parseDotenv,
  parseYaml,
  type Rules,
  readToml,
  type Value,
  writeJson,
  writeToml,
  writeYaml,
} from "../data/index.js";
import { fail, type Locator, placing, type Source, type Warn } from "../diagnostics/index.js";
import { Document } from "../values/index.js";

export type DataFormat = "yaml" | "json" | "toml" | "dotenv";

/** By the file's name. One without a telling name, such as standard input, is YAML unless it is plainly JSON. */
export function formatOf({ name, text }: Source): DataFormat {
  const ending = extname(name).toLowerCase();
  if (isJsonFile(name)) return "json";
  if (ending === ".toml") return "toml";
  if (ending === ".yaml" || ending === ".yml") return "yaml";
  if (/(?:^|\/)\.env(?:\.[^/]*)?$|\.env$/i.test(name)) return "dotenv";
  try {
    JSON.parse(text);
    return "json";
  } catch {
    return "yaml";
  }
}

function parse(source: Source, rules: Rules): { roots: Node[]; locator: Locator } {
  const format = formatOf(source);
  if (format === "dotenv") return { roots: [parseDotenv(source)], locator: source };
  if (format !== "toml")
    return { roots: parseDocuments(source.text, source, format === "json", rules), locator: source };
  // The TOML parser keeps no positions, so its values are placed in the file as a whole.
  const locator: Locator = { place: () => ({ file: source.name }) };
  return { roots: parseYaml(writeYaml(readToml(source)), locator, rules), locator };
}

/** A file in any of the formats, which is no template. */
export function dataDocument(source: Source, rules: Rules): Document {
  const { roots, locator } = parse(source, rules);
  return Document.of(roots, locator, rules);
}

/** A data file in another format, with no templating and no overrides. Several documents become a JSON list. */
export function convert(
  source: Source,
  to: Exclude<DataFormat, "dotenv">,
  warn?: Warn,
  rules: Rules = DEFAULT_RULES,
): string {
  const { roots, locator } = parse(source, rules);
  const documents = roots.map((root) => nodeValue(root, { rules, locator, warn }));
  const whole: Value = documents.length > 1 ? documents : documents.length === 1 ? (documents[0] as Value) : new Map();
  return placing(
    () => ({ file: source.name }),
    () => {
      if (to === "json") return `${writeJson(whole, { indent: "  ", warn })}\n`;
      if (to === "yaml") return (documents.length > 1 ? documents : [whole]).map((one) => writeYaml(one)).join("---\n");
      if (documents.length > 1) fail("TOML cannot hold several documents");
      return writeToml(whole).replace(/(?<=[^\n])$/, "\n");
    },
  );
}
