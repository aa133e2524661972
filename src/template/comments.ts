import { lexYaml, yamlLibrary } from "../data/index.js";
import { Source } from "../diagnostics/index.js";
import type { TemplateFile } from "./file.js";

/**
 * A values file with blanks for each `{{ }}` that stands in a YAML comment and is no expression, such as Go's
 * `{{.Name}}`. Offsets and places stay as they are.
 */
export function withoutProseInComments(
  file: TemplateFile,
  isExpression: (part: TemplateFile) => boolean,
): TemplateFile {
  const { source, syntax } = file;
  const [open, close] = syntax.delimiters.variable.map(asPattern);
  const tag = new RegExp(`${open}.*?(?:${close}|$)`, "gm");
  const statement = new RegExp(`${syntax.delimiters.block.map(asPattern).join("[\\s\\S]*?")}`, "g");
  const blank = (text: string): string => text.replace(/./g, " ");
  // Quotes and brackets in a tag mean nothing to YAML.
  const yaml = source.text.replace(statement, blank).replace(tag, (text) => "x".repeat(text.length));
  let [text, offset, isScalar] = ["", 0, false];
  for (const lexeme of lexYaml(yaml, "brackets")) {
    const type: string | null = isScalar ? "body" : yamlLibrary().CST.tokenType(lexeme);
    isScalar = type === "scalar";
    if (isScalar || type === "doc-mode" || type === "flow-error-end") continue;
    const written = source.text.slice(offset, offset + lexeme.length);
    const kept = (one: string): string =>
      isExpression({ source: new Source("", one), syntax, start: 0 }) ? one : blank(one);
    text += type === "comment" ? written.replace(tag, kept) : written;
    offset += lexeme.length;
  }
  const place = (at: number) => source.place(at);
  return { ...file, source: Object.create(source, { text: { value: text }, place: { value: place } }) };
}

function asPattern(delimiter: string): string {
  return delimiter.replace(/\W/g, "\\$&");
}
