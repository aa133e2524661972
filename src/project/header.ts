import { DEFAULT_RULES, type Node, nodeValue, parseDocuments, type ScalarNode, toPlain } from "../data/index.js";
import { fail, type Place, Source } from "../diagnostics/index.js";
import type { SyntaxSettings } from "./settings.js";
import { type Shape, SYNTAX_SHAPES } from "./settings-schema.js";
import { checkShape } from "./shape.js";

/** The YAML between `{#---` and `---#}` at the top of a template. */
export interface Header {
  /** The offset at which the template itself starts. */
  readonly end: number;
  readonly syntax: SyntaxSettings;
  /** The expression that decides whether there is any output. */
  readonly when?: Source | undefined;
  /** The `outputs:` key and all under it, which is read as a values file. */
  readonly outputs?: Source | undefined;
  /** Whether this is a data template, or the format in which it is written as one. */
  readonly data?: boolean | DataFormat | undefined;
  /** The keys `base:` and `helm:`, read like `outputs`. */
  readonly bases?: Source | undefined;
  /** The template of each document's file name. */
  readonly split?: Source | undefined;
}

const DATA_FORMATS = ["yaml", "json", "toml"] as const;
export type DataFormat = (typeof DATA_FORMATS)[number];

const OPENING = /^\{#---[ \t]*\r?\n/;
const ON_ONE_LINE = /^\{#---[ \t]*(?:(?:when|outputs|delimiters)[ \t]*:|data: *true|(?:base|helm|split): *\S*[./{"])/;
/** Anything like a header's first line, typos included: to take one for a comment would write a file unasked. */
const FIRST_KEY =
  /^(?:[ \t]*(?:#(?!\}).*)?\r?\n)*[ \t]*(?:\{|["']?(?:[a-z][\w@,-]*|When|Outputs|Delimiters)["']?[ \t]*:(?!\/)|---#\})/;
const CLOSING = /^[ \t]*---#\}[ \t]*(?:\r?\n|$(?![\s\S]))/m;
/** Before each key at the margin. Statements may stand at the margin too, and go with the key above them. */
const NEXT_KEY = /^(?=[a-zA-Z"'])/m;
const OUTPUTS = /^["']?outputs(?:@[^:\n]*)?["']?[ \t]*:/;
const BASES = /^["']?(?:base|helm)(?:@[^:\n]*)?["']?[ \t]*:/;

const HEADER_SHAPE: Shape = {
  type: "object",
  properties: {
    when: { anyOf: [{ type: "string" }, { type: "boolean" }] },
    outputs: {},
    data: { anyOf: [{ type: "boolean" }, { type: "string", enum: DATA_FORMATS }] },
    base: {},
    helm: {},
    split: { type: "string", minLength: 1 },
    ...SYNTAX_SHAPES,
  },
  additionalProperties: false,
};

type HeaderKeys = SyntaxSettings &
  Pick<Header, "data"> & { readonly [Key in "when" | "outputs" | "base" | "helm" | "split"]?: unknown };

/** A stretch of a file that is read by itself, while its places stay those of the file. */
class Excerpt extends Source {
  constructor(
    private readonly whole: Source,
    private readonly start: number,
    text: string,
  ) {
    super(whole.name, text);
  }

  override place(offset: number): Place {
    return this.whole.place(this.start + offset);
  }
}

export function readHeader(source: Source): Header | undefined {
  // A lone CR ends a line too. The swap moves no offset.
  const text = source.text.startsWith("{#---") ? source.text.replace(/\r(?!\n)/g, "\n") : "";
  const start = OPENING.exec(text)?.[0].length;
  if (ON_ONE_LINE.test(text))
    fail("a header's `{#---` and `---#}` each need a line of their own", { place: source.place(0) });
  if (start === undefined) return undefined;
  const closing = CLOSING.exec(text.slice(start));
  // Prose between two rules of dashes is an ordinary comment.
  if (!FIRST_KEY.test(text.slice(start))) return undefined;
  if (!closing || text.lastIndexOf("#}", start + closing.index) >= start) {
    fail("this header must end with a line `---#}`", { place: source.place(0) });
  }
  const blocks = text.slice(start, start + closing.index).split(NEXT_KEY);
  const only = (isKept: (block: string) => boolean): Source =>
    new Excerpt(source, start, blocks.map((block) => (isKept(block) ? block : block.replace(/./g, " "))).join(""));
  const rest = only((block) => !OUTPUTS.test(block) && !BASES.test(block));
  const unquoted = /^split: *(?=\{)/m.exec(rest.text);
  if (unquoted)
    fail("put the name after `split` in quotes", { place: rest.place(unquoted.index + unquoted[0].length) });
  const [node] = parseDocuments(rest.text, rest, false, DEFAULT_RULES);
  if (node) checkShape(node, HEADER_SHAPE, rest, "header key");
  const keys = node ? (toPlain(nodeValue(node, { rules: DEFAULT_RULES, locator: rest })) as HeaderKeys) : {};
  const { when, outputs, data, base, helm, split, ...syntax } = keys;

  // In a header that is one flow map, such keys have no lines of their own.
  const valuesFile = (key: RegExp, inline: unknown): Source | undefined => {
    if (inline !== undefined) return rest;
    return blocks.some((block) => key.test(block)) ? only((block) => key.test(block)) : undefined;
  };
  const excerpt = (key: string, text: unknown): Source | undefined => {
    const scalar = node && scalarUnder(node, key);
    return scalar && new Excerpt(rest, scalar.at + (scalar.style === "plain" ? 0 : 1), String(text));
  };
  const bases = valuesFile(BASES, base ?? helm);
  const needsData = bases !== undefined || split !== undefined;
  if (data === false && needsData)
    fail("`base`, `helm` and `split` need a data template", { place: excerpt("data", "")?.place(0) });
  return {
    end: start + closing.index + closing[0].length,
    syntax,
    when: excerpt("when", when),
    outputs: valuesFile(OUTPUTS, outputs),
    data: data ?? (needsData || undefined),
    bases,
    split: excerpt("split", split),
  };
}

function scalarUnder(node: Node, key: string): ScalarNode | undefined {
  const value = node.kind === "map" ? node.pairs.find((pair) => pair.key.text === key)?.value : undefined;
  return value?.kind === "scalar" ? value : undefined;
}
