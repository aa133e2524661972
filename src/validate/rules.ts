import { DEFAULT_RULES, isJsonFile, type Node, parseDocuments, type ScalarNode } from "../data/index.js";
import { type Place, Source } from "../diagnostics/index.js";
import type { Templates } from "../project/index.js";
import type { Shape } from "../project/settings-schema.js";
import { checkShape } from "../project/shape.js";
import { pairIn } from "./documents.js";
import type { Failure } from "./failure.js";

/** Something that outputs must hold to. */
export interface Rule {
  readonly place: Place;
  readonly files: readonly string[];
  readonly when: Source | undefined;
  readonly assert: Source;
  readonly message: Source;
  readonly severity: Failure["severity"];
  /** It reads `doc`, and so is checked for each document rather than once for a file. */
  readonly eachDocument: boolean;
}

const TEXT: Shape = { type: "string", minLength: 1 };
const EXPRESSION: Shape = { anyOf: [TEXT, { type: "boolean" }] };
const RULES_SHAPE: Shape = {
  type: "array",
  items: {
    type: "object",
    properties: {
      files: { anyOf: [TEXT, { type: "array", items: TEXT, minItems: 1 }] },
      when: EXPRESSION,
      assert: EXPRESSION,
      message: TEXT,
      level: { type: "string", enum: ["error", "warning"] },
    },
    additionalProperties: false,
    required: ["files", "assert", "message"],
  },
};

/** The text of a scalar, with the places that it has in its file as far as no escape or folding has moved them. */
class ScalarSource extends Source {
  constructor(
    private readonly file: Source,
    private readonly node: ScalarNode,
  ) {
    super(file.name, node.text);
  }

  override place(offset: number): Place {
    const { at, end, text } = this.node;
    const start = this.file.text.slice(at, end).indexOf(text);
    return this.file.place(start < 0 ? at : at + start + offset);
  }
}

export function readRules(source: Source, templates: Templates): Rule[] {
  const rules = parseDocuments(source.text, source, isJsonFile(source.name), DEFAULT_RULES).flatMap((root) => {
    checkShape(root, RULES_SHAPE, source, "key of a rule");
    return root.kind === "list" ? root.items.map((item) => readRule(item, source)) : [];
  });
  // A rule that matches nothing today, or a message that is not needed today, must not hide a typo.
  for (const { when, assert, message } of rules) {
    for (const part of [when, assert, message])
      if (part) templates.engine.checkSyntax(templates.of(part), part !== message);
  }
  return rules;
}

function readRule(node: Node, source: Source): Rule {
  const part = (key: string): Node | undefined => pairIn(node, key, source)?.value;
  const [when, assert, message, level] = ["when", "assert", "message", "level"].map((key) => {
    const value = part(key);
    return value?.kind === "scalar" ? new ScalarSource(source, value) : undefined;
  });
  const files = part("files") as Node;
  return {
    place: source.place(node.at),
    files: (files.kind === "list" ? files.items : [files]).map((item) => (item as ScalarNode).text),
    when,
    assert: assert as Source,
    message: message as Source,
    severity: level?.text === "warning" ? "warning" : "error",
    eachDocument: /(?<![\w.])doc\b/.test(`${when?.text} ${assert?.text}`.replace(/"[^"]*"|'[^']*'/g, "")),
  };
}
