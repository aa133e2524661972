import type * as Yaml from "yaml";
import { fail, LIMITS, type Locator, overLimit, type Source } from "../../diagnostics/index.js";
import { noBreakSpaceHint } from "../no-break-space.js";
import type { Node, Pair } from "../node.js";
import { DEFAULT_RULES, type Rules } from "../rules.js";
import { type Leeway, lexYaml, yamlLibrary } from "./lexer.js";
import { quickYaml } from "./quick-parse.js";

/** Every scalar is left as text: agc gives types itself, so that spelling survives. */
const OPTIONS = { schema: "failsafe", uniqueKeys: false, merge: false, resolveKnownTags: false } as const;
const STANDARD_TAG = "tag:yaml.org,2002:";

const HINTS: Partial<Record<Yaml.ErrorCode, string>> = {
  TAB_AS_INDENT: "indent with spaces",
  BLOCK_AS_IMPLICIT_KEY: "check the indentation, and put quotes round text that holds `: `",
  BAD_SCALAR_START: "put the text in quotes",
  BAD_DQ_ESCAPE: "a backslash is plain text in single quotes",
};

/** One tree for each document of a YAML text. */
export function parseYaml(text: string, locator: Locator, rules: Rules = DEFAULT_RULES): Node[] {
  return quickYaml(text, locator) ?? parseAnyYaml(text, locator, rules);
}

/** The same without the quick way. */
export function parseAnyYaml(text: string, locator: Locator, rules: Rules): Node[] {
  // To PyYAML a block scalar that the file ends in the middle of has no final newline.
  const openEnd = rules.scalars === "yaml-1.1" && /\S/.test(text.slice(text.lastIndexOf("\n") + 1));
  const builder = new TreeBuilder(text, locator, openEnd ? text.length : Infinity);
  // By default a quote that lacks its end must not swallow the keys after it.
  const leeway = rules.scalars === "yaml-1.1" ? "brackets-and-quotes" : "brackets";
  return composeYaml(text, locator, leeway).map((document) => builder.document(document));
}

/** Fails unless a text is YAML as the usual readers take it. Unlike a values file, it may have keys that are not scalars. */
export function checkYaml(source: Source): void {
  if (quickYaml(source.text, source, true)) return;
  const { isAlias, isMap, isScalar, visit } = yamlLibrary();
  const refuse = (message: string, node: Yaml.Node): never =>
    fail(`invalid YAML: ${message}`, { place: source.place(node.range?.[0] ?? 0) });
  for (const document of composeYaml(source.text, source, "brackets-and-quotes")) {
    const anchors = new Set<string>();
    visit(document, {
      Node(_, node) {
        if (isAlias(node) && !anchors.has(node.source)) refuse(`there is no anchor \`&${node.source}\``, node);
        if (node.anchor) anchors.add(node.anchor);
        const keys = new Set<string | undefined>();
        for (const key of isMap(node) ? node.items.map((pair) => pair.key).filter(isScalar) : []) {
          if (keys.has(key.source) && key.source !== "<<") refuse(`duplicate key \`${key.source}\``, key);
          keys.add(key.source);
        }
      },
    });
  }
}

function composeYaml(text: string, locator: Locator, leeway: Leeway): Yaml.Document.Parsed[] {
  const { documents, error } = compose(text, locator, leeway);
  if (!error) return documents;
  // With leeway, a bracket or quote that lacks its end is noticed far from where it is.
  const { message, pos, code } = compose(text, locator, "none").error ?? error;
  const place = locator.place(pos[0]);
  const hint = message.endsWith("quote") ? "close the quote, or indent the lines that go on with it" : HINTS[code];
  return fail(`invalid YAML: ${message.charAt(0).toLowerCase()}${message.slice(1)}`, {
    place,
    hint: noBreakSpaceHint(place) ?? hint,
  });
}

function compose(text: string, locator: Locator, leeway: Leeway) {
  // A lone CR is a line break in YAML, but not to the parser. The swap moves no offset.
  const tokens = shallowTokens(lexYaml(text.replace(/\r(?!\n)/g, "\n"), leeway), locator);
  const composer = new (yamlLibrary().Composer)(OPTIONS);
  const documents = [...composer.compose(tokens)];
  const [error] = [...documents.flatMap(({ errors }) => errors), ...composer.streamInfo().errors];
  return { documents, error };
}

/** The parser's tokens, stopping at nesting that would overflow the stack of every later stage. */
function* shallowTokens(lexemes: Iterable<string>, locator: Locator): Generator<Yaml.CST.Token> {
  const parser = new (yamlLibrary().Parser)();
  for (const lexeme of lexemes) {
    yield* parser.next(lexeme);
    if (parser.stack.length > LIMITS.depth + 2) overLimit("depth", locator.place(parser.offset));
  }
  yield* parser.end();
}

interface Anchored {
  readonly node: Node;
  readonly size: number;
  readonly height: number;
}

/** Builds trees, and measures them as they would be with every alias written out. */
class TreeBuilder {
  private readonly yaml = yamlLibrary();
  private readonly anchors = new Map<string, Anchored>();
  private size = 0;
  private deepest = 0;

  /** Where the last node that was built ends. */
  private last = 0;

  constructor(
    private readonly text: string,
    private readonly locator: Locator,
    private readonly openEnd: number,
  ) {}

  document({ contents, range }: Yaml.Document.Parsed): Node {
    this.anchors.clear();
    return this.build(contents, range[0], 0);
  }

  private build(parsed: Yaml.ParsedNode | null, near: number, depth: number): Node {
    const at = parsed?.range?.[0] ?? near;
    if (this.yaml.isAlias(parsed)) {
      this.last = parsed.range[1];
      return this.alias(parsed.source, at, depth);
    }
    const { size, deepest } = this;
    if (parsed?.anchor) {
      this.anchors.delete(parsed.anchor);
      this.deepest = 0;
    }
    this.grow(1, depth, at);
    const node = this.convert(parsed, at, depth);
    if (parsed?.anchor) {
      this.anchors.set(parsed.anchor, { node, size: this.size - size, height: this.deepest - depth });
      this.deepest = Math.max(deepest, this.deepest);
    }
    return node;
  }

  private convert(parsed: Exclude<Yaml.ParsedNode, Yaml.Alias.Parsed> | null, at: number, depth: number): Node {
    const tag = parsed?.tag && writtenTag(parsed.tag);
    if (this.yaml.isSeq(parsed)) {
      const items = parsed.items.map((item) => this.build(item, at, depth + 1));
      return { kind: "list", at, end: this.endOf(parsed), tag, items };
    }
    if (this.yaml.isMap(parsed)) {
      const pairs = parsed.items.map((pair) => this.pair(pair, at, depth + 1));
      return { kind: "map", at, end: this.endOf(parsed), tag, pairs };
    }
    const style = !parsed || parsed.type === "PLAIN" || parsed.type === undefined ? "plain" : "quoted";
    const text = parsed?.source ?? "";
    const cutShort = parsed?.type?.startsWith("BLOCK") && parsed.range[1] >= this.openEnd;
    return { kind: "scalar", at, end: this.endOf(parsed), tag, text: cutShort ? text.replace(/\n$/, "") : text, style };
  }

  private endOf(parsed: Exclude<Yaml.ParsedNode, Yaml.Alias.Parsed> | null): number {
    if (!parsed || (this.yaml.isCollection(parsed) && !parsed.flow)) return this.last;
    const block = this.yaml.isScalar(parsed) && parsed.type?.startsWith("BLOCK");
    let end = parsed.range[1];
    while (end > 0 && (block ? "\r\n" : " \t\r\n").includes(this.text.charAt(end - 1))) end--;
    this.last = end;
    return end;
  }

  private pair(pair: Yaml.Pair<Yaml.ParsedNode, Yaml.ParsedNode | null>, near: number, depth: number): Pair {
    const key = this.build(pair.key, near, depth);
    if (key.kind === "scalar") return { key, value: this.build(pair.value, key.at, depth) };
    const place = this.locator.place(key.at);
    const hint = place.text?.includes("{{") ? "this file is not a template: put `{{ }}` in quotes" : undefined;
    return fail(`a ${key.kind} cannot be a key`, { place, hint });
  }

  private alias(name: string, at: number, depth: number): Node {
    const anchored = this.anchors.get(name);
    if (!anchored) {
      fail(`no anchor \`&${name}\` is complete before this alias`, {
        place: this.locator.place(at),
        hint: "put text that starts with `*` in quotes",
      });
    }
    this.grow(anchored.size, depth + anchored.height, at);
    return anchored.node;
  }

  private grow(nodes: number, depth: number, at: number): void {
    this.size += nodes;
    this.deepest = Math.max(this.deepest, depth);
    if (this.size > LIMITS.nodes) overLimit("nodes", this.locator.place(at));
    if (depth > LIMITS.depth) overLimit("depth", this.locator.place(at));
  }
}

function writtenTag(tag: string): string {
  if (tag.startsWith(STANDARD_TAG)) return `!!${tag.slice(STANDARD_TAG.length)}`;
  return tag.startsWith("!") ? tag : `!<${tag}>`;
}
