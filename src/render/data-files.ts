import { extname } from "node:path";
import {
  DEFAULT_RULES,
  isBlank,
  isJsonFile,
  markCiphertext,
  type Node,
  nodeValue,
  parseDocuments,
  parseDotenv,
  parseForeignYaml,
  parseJson,
  parseToml,
  type Rules,
  refuseConflict,
  refuseNoBreakSpaces,
  type Value,
  writeJson,
  writeToml,
  writeYaml,
} from "../data/index.js";
import { fail, type Place, Problems, placing, type Source, type Warn } from "../diagnostics/index.js";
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

/** `parseYaml` is for the one format in which a file of values is read differently from other tools' files. */
function parse(source: Source, parseYaml: () => Node[]): Node[] {
  refuseConflict(source.text, source);
  const format = formatOf(source);
  if (format === "yaml") return parseYaml();
  return format === "json" ? parseJson(source.text, source) : [(format === "toml" ? parseToml : parseDotenv)(source)];
}

/** A file of values in any of the formats, which is no template. */
export function dataDocument(source: Source, rules: Rules): Document {
  const roots = parse(source, () => parseDocuments(source.text, source, false, rules));
  return Document.of(markCiphertext(roots), source, rules);
}

/** A data file in another format, with no templating and no overrides. Several documents become a JSON list. */
export function convert(
  source: Source,
  to: Exclude<DataFormat, "dotenv">,
  warn?: Warn,
  rules: Rules = DEFAULT_RULES,
): string {
  const roots = parse(source, () => parseForeignYaml(source.text, source).filter((root) => !isBlank(root)));
  if (rules.scalars === "as-written" && formatOf(source) === "yaml") refuseNoBreakSpaces(source.text, roots, source);
  const reading = { rules, locator: source, warn };
  const [first = new Map(), ...others] = roots.map((root) => nodeValue(root, reading));
  if (to === "yaml") return [first, ...others].map((one) => writeYaml(one)).join("---\n");
  if (to === "toml" && roots[1]) fail("TOML cannot hold several documents", { place: source.place(roots[1].at) });

  const write = (value: Value, warn?: Warn): string =>
    to === "json" ? `${writeJson(value, { indent: "  ", warn })}\n` : writeToml(value, warn);
  // A writer knows values, and not where they stand. What it says is placed on the first node that makes it say so.
  const placeOf = (says: (problems: Problems) => boolean): Place => {
    const causes = (node: Node): boolean => {
      const problems = new Problems();
      problems.attempt(() => write(new Map([["key", nodeValue(node, { rules, locator: source })]]), problems.warn));
      return says(problems);
    };
    return source.place(innermost(roots, causes)?.at ?? roots[0]?.at ?? 0);
  };
  const problems = new Problems();
  const text = placing(
    () => placeOf(({ all }) => all.some(({ severity }) => severity === "error")),
    () => write(others.length > 0 ? [first, ...others] : first, problems.warn),
  );
  for (const { message, place, hint } of problems.all) {
    warn?.(message, { place: place ?? placeOf(({ all }) => all.some((one) => one.message === message)), hint });
  }
  return text;
}

function innermost(nodes: readonly Node[], test: (node: Node) => boolean): Node | undefined {
  const node = nodes.find(test);
  if (!node || node.kind === "scalar") return node;
  return innermost(node.kind === "list" ? node.items : node.pairs.map(({ value }) => value), test) ?? node;
}
