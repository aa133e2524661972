import { looksLikeNonText, type Node, parseForeignYaml, parseJson, parseToml } from "../../data/index.js";
import { AgcError, Source } from "../../diagnostics/index.js";

/** A format whose outputs are read back. */
export interface Format {
  readonly name: "YAML" | "JSON" | "TOML";
  parse(source: Source): Node[];
  /** Whether this text is read as it is, or else is a syntax error, wherever it stands. */
  isHarmless(text: string): boolean;
}

/** What is no text if it stands bare, but reads back as it is spelled. */
const USUAL_LITERAL = /^(?:true|false|0|-?[1-9]\d{0,14})$/;
const yamlWords = (): RegExp => /^(?:[\p{L}\p{N}_/$(]|\.\w)(?:[\p{L}\p{N}_./@=+$()*%~;<>^&|!-]|:(?! |$)| (?!$))*$/u;

const YAML: Format = {
  name: "YAML",
  parse: (source) => parseForeignYaml(source.text, source),
  isHarmless: (text) =>
    text.length < 10_000 && yamlWords().test(text) && (!looksLikeNonText(text) || USUAL_LITERAL.test(text)),
};

const JSON_FORMAT: Format = {
  name: "JSON",
  parse: (source) => parseJson(source.text, source, true),
  isHarmless: (text) => (/^[A-Za-z_/][\w./:@=+-]*$/.test(text) && text !== "null") || USUAL_LITERAL.test(text),
};

const TOML: Format = {
  name: "TOML",
  parse: (source) => [parseToml(source)],
  isHarmless: (text) =>
    (/^[A-Za-z_][\w-]*$/.test(text) && text !== "inf" && text !== "nan") || USUAL_LITERAL.test(text),
};

const BY_ENDING = new Map([
  [".yaml", YAML],
  [".yml", YAML],
  [".json", JSON_FORMAT],
  [".toml", TOML],
]);

export function formatOf(path: string): Format | undefined {
  return BY_ENDING.get(path.slice(path.lastIndexOf(".")).toLowerCase());
}

/** A text's documents as the items of one list, if it parses. */
export function treeOf(format: Format, text: string): Node | undefined {
  try {
    return { kind: "list", at: 0, items: format.parse(new Source("", text)) };
  } catch (error) {
    if (error instanceof AgcError) return undefined;
    throw error;
  }
}

/** A map's keys and values in turn, or a list's items. */
export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === "scalar") return [];
  return node.kind === "list" ? node.items : node.pairs.flatMap(({ key, value }) => [key, value]);
}
