import type * as V8 from "node:v8";
import type * as Yaml from "yaml";
import { fail, LIMITS, overLimit } from "../../diagnostics/index.js";
import type { Node } from "../node.js";
import { pastedTextHint } from "../pasted-text.js";
import { type Leeway, lexYaml, yamlLibrary } from "./lexer.js";
import { checkCharacters, LibyamlRules } from "./libyaml.js";
import type { YamlReading } from "./reading.js";
import { TreeBuilder } from "./tree-builder.js";

/** Every scalar is left as text: agc gives types itself, so that spelling survives. */
const OPTIONS = {
  schema: "failsafe",
  uniqueKeys: false,
  merge: false,
  resolveKnownTags: false,
  keepSourceTokens: true,
} as const;

const HINTS: Partial<Record<Yaml.ErrorCode, string>> = {
  TAB_AS_INDENT: "indent with spaces",
  BLOCK_AS_IMPLICIT_KEY: "check the indentation, and put quotes around text that holds `: `",
  BAD_SCALAR_START: "put the text in quotes",
  BAD_DQ_ESCAPE: "a backslash is plain text in single quotes",
};

/** What the package's two trees take for one lexeme, with room for the rest of the build. */
const BYTES_A_LEXEME = 500;
const LEXEMES_UNCHECKED = 200_000;

/** Any YAML text, through the `yaml` package. */
export function fullYaml(whole: string, reading: YamlReading): Node[] {
  const shift = whole.startsWith("\ufeff") ? 1 : 0;
  const text = whole.slice(shift);
  const builder = new TreeBuilder(text, shift, reading);
  return composeYaml(text, shift, reading).map(({ contents, range }) => {
    reading.startDocument();
    return builder.build(contents, range[0] + shift, 0);
  });
}

/**
 * A part of a text that should be items of a block list or map, and `undefined` if it is something else. `shift` is
 * the offset of the part in the whole.
 */
export function fullYamlItems(part: string, shift: number, depth: number, reading: YamlReading): Node | undefined {
  const [document, second] = composeYaml(part, shift, reading);
  const items = document?.contents;
  if (second || !yamlLibrary().isCollection(items) || items.flow || items.anchor || items.tag) return undefined;
  return new TreeBuilder(part, shift, reading).build(items, 0, depth);
}

function composeYaml(written: string, shift: number, reading: YamlReading): Yaml.Document.Parsed[] {
  const text = checkCharacters(written, shift, reading);
  // By default a quote that lacks its end must not swallow the keys after it.
  const leeway = reading.kind === "as-written" ? "brackets" : "brackets-and-quotes";
  const documents: Yaml.Document.Parsed[] = [];
  const error = compose(text, shift, leeway, reading, documents);
  if (!error) return documents;
  documents.length = 0;
  // With leeway, a bracket or quote that lacks its end is noticed far from where it is.
  const { message, pos, code } = compose(text, shift, "none", reading, []) ?? error;
  const hint = message.endsWith("quote") ? "close the quote, or indent the lines that go on with it" : HINTS[code];
  const place = reading.locator.place(pos[0] + shift);
  return reading.refuse(
    message.charAt(0).toLowerCase() + message.slice(1),
    pos[0] + shift,
    pastedTextHint(place) ?? (/^ *\t/.test(place.text ?? "") ? HINTS.TAB_AS_INDENT : hint),
  );
}

/** Adds to `documents`, and gives the first error. */
function compose(text: string, shift: number, leeway: Leeway, reading: YamlReading, documents: Yaml.Document.Parsed[]) {
  const composer = new (yamlLibrary().Composer)(OPTIONS);
  for (const document of composer.compose(tokens(text, shift, leeway, reading))) documents.push(document);
  // libyaml needs no space between a quote or a bracket and its comment.
  return [...documents.flatMap(({ errors }) => errors), ...composer.streamInfo().errors].find(
    ({ message }) => !message.startsWith("Comments must be separated"),
  );
}

/** The parser's tokens. It stops before they would overflow the stack of a later stage, or fill the memory. */
function* tokens(text: string, shift: number, leeway: Leeway, reading: YamlReading): Generator<Yaml.CST.Token> {
  const { Parser, CST } = yamlLibrary();
  const parser = new Parser();
  const rules = new LibyamlRules(text, shift, reading);
  const indent = (): number =>
    parser.stack.findLast((token) => token.type === "block-map" || token.type === "block-seq")?.indent ?? -1;
  let body: string | undefined;
  let count = 0;
  for (const lexeme of lexYaml(text, leeway)) {
    const type = body ?? CST.tokenType(lexeme) ?? "error";
    if (lexeme === CST.SCALAR) body = parser.stack.at(-1)?.type === "block-scalar" ? "block-scalar" : "scalar";
    else {
      if (type !== "doc-mode") rules.check(type, lexeme, parser.offset, indent);
      body = undefined;
    }
    yield* parser.next(lexeme);
    if (parser.stack.length > LIMITS.depth + 2) overLimit("depth", reading.locator.place(parser.offset + shift));
    if (++count % LEXEMES_UNCHECKED === 0) checkMemory(count, reading, shift);
  }
  rules.end();
  yield* parser.end();
}

function checkMemory(lexemes: number, reading: YamlReading, at: number): void {
  const { heap_size_limit } = (require("node:v8") as typeof V8).getHeapStatistics();
  if (lexemes * BYTES_A_LEXEME < heap_size_limit) return;
  fail("this YAML is too large for the memory that Node has", {
    place: reading.locator.place(at),
    hint: "split the file, or allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES",
  });
}
