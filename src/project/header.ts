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
}

const OPENING = /^\{#---[ \t]*\r?\n/;
const FIRST_KEY = /^(?:[ \t]*(?:#(?!\}).*)?\r?\n)*[ \t]*(?:\{|[a-z][\w@,-]*:\s|---#\})/;
const CLOSING = /^[ \t]*---#\}[ \t]*(?:\r?\n|$(?![\s\S]))/m;
/** Up to the next key at the margin. Statements may stand at the margin too. */
const OUTPUTS = /^outputs(?:@[^:\n]*)?:[\s\S]*?(?=^(?!outputs@)[a-zA-Z"']|$(?![\s\S]))/m;

const HEADER_SHAPE: Shape = {
  type: "object",
  properties: { when: { anyOf: [{ type: "string" }, { type: "boolean" }] }, outputs: {}, ...SYNTAX_SHAPES },
  additionalProperties: false,
};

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
  const start = OPENING.exec(source.text)?.[0].length;
  if (start === undefined) return undefined;
  const closing = CLOSING.exec(source.text.slice(start));
  // Prose between two rules of dashes is an ordinary comment.
  if (!FIRST_KEY.test(source.text.slice(start))) return undefined;
  if (!closing || source.text.lastIndexOf("#}", start + closing.index) >= start) {
    fail("this header must end with a line `---#}`", { place: source.place(0) });
  }
  const text = source.text.slice(start, start + closing.index);
  const block = OUTPUTS.exec(text);
  const rest = new Excerpt(
    source,
    start,
    text.replace(OUTPUTS, (found) => found.replace(/./g, " ")),
  );
  const [node] = parseDocuments(rest.text, rest, false, DEFAULT_RULES);
  const end = start + closing.index + closing[0].length;
  const outputs = block ? new Excerpt(source, start + block.index, block[0]) : undefined;
  if (!node) return { end, syntax: {}, outputs };

  checkShape(node, HEADER_SHAPE, rest, "header key");
  const {
    when: _when,
    outputs: inline,
    ...syntax
  } = toPlain(nodeValue(node, { rules: DEFAULT_RULES, locator: rest })) as SyntaxSettings & Record<string, unknown>;
  const when = scalarUnder(node, "when");
  return {
    end,
    syntax,
    when: when && new Excerpt(rest, when.at + (when.style === "plain" ? 0 : 1), when.text),
    outputs: inline === undefined ? outputs : rest,
  };
}

function scalarUnder(node: Node, key: string): ScalarNode | undefined {
  const value = node.kind === "map" ? node.pairs.find((pair) => pair.key.text === key)?.value : undefined;
  return value?.kind === "scalar" ? value : undefined;
}
