import {
  DEFAULT_RULES,
  isJsonFile,
  isTrue,
  jsonKey,
  type Node,
  parseDocuments,
  type Rules,
  type ScalarNode,
} from "../data/index.js";
import { AgcError, type Place, Source } from "../diagnostics/index.js";
import type { Templates } from "../project/index.js";
import type { Shape } from "../project/settings-schema.js";
import { checkShape } from "../project/shape.js";
import { gaveValue, type Read, type Setting, type Trace } from "../template/index.js";
import { cellOf, writtenAt } from "../values/trace.js";
import { type DataDocument, pairIn } from "./documents.js";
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

/** A rule means the same in every dialect: `doc.items` is a key. */
const STRICT: Partial<Rules> = { strictUndefined: true, chainUndefined: true, attributes: "key-first" };
const LENIENT: Partial<Rules> = { ...STRICT, strictUndefined: false };

/** A rule, held against one output or one document of it. */
export class RuleCheck {
  constructor(
    private readonly rule: Rule,
    private readonly templates: Templates,
    private readonly setting: Setting,
    private readonly document: DataDocument | undefined,
  ) {}

  run(): Failure | undefined {
    const { when, assert, severity, place } = this.rule;
    if (when && this.outcome(when, LENIENT) !== true) return undefined;
    const outcome = this.outcome(assert, STRICT);
    // What a message would read counts as read, for whoever traces.
    if (outcome === true && this.setting.tracing) this.message();
    if (outcome === true) return undefined;
    const missing = outcome === false ? [] : outcome.diagnostics;
    return {
      severity,
      message: this.message(),
      notes: [...missing.map(({ message }) => ({ message })), { message: "the rule is at", place }],
      hint: missing.length > 0 ? "if it may be missing, give the rule a `when` or the key a `| default(…)`" : undefined,
      ...this.culprit(),
    };
  }

  /** Whether an expression holds, or the error that a missing key has caused. Any other error is thrown. */
  private outcome(expression: Source, rules: Partial<Rules>): boolean | AgcError {
    const { templates, setting } = this;
    try {
      return isTrue(templates.engine.evaluate(templates.of(expression), { ...setting, rules }));
    } catch (error) {
      if (error instanceof AgcError && this.readsOf(expression, rules).some(({ use }) => use === "missing"))
        return error;
      throw error;
    }
  }

  private readsOf(expression: Source, rules: Partial<Rules>): readonly Read[] {
    const { templates, setting } = this;
    const traces: Trace[] = [];
    try {
      const onTrace = (trace: Trace): number => traces.push(trace);
      templates.engine.evaluate(templates.of(expression), { ...setting, rules, tracing: true, onTrace });
    } catch (error) {
      if (!(error instanceof AgcError)) throw error;
    }
    return traces[0]?.reads ?? [];
  }

  /** A message that cannot be worked out, as when it calculates with the missing key, is shown as it is written. */
  private message(): string {
    const { templates, setting, rule } = this;
    const file = templates.of(rule.message);
    try {
      return templates.engine.render(file, { ...setting, rules: LENIENT }).trim();
    } catch (error) {
      if (error instanceof AgcError) return rule.message.text.trim();
      throw error;
    }
  }

  /** `and` and `or` stop at what decides, so the part of the document that was read last is the one at fault. */
  private culprit(): Pick<Failure, "spot" | "cell"> {
    const reads = this.readsOf(this.rule.assert, STRICT);
    const ofDocument = reads.findLast(({ path, local }) => path[0] === "doc" && !local);
    const path = ofDocument?.path.slice(1).map((key) => (typeof key === "number" ? key : jsonKey(key)));
    const cell = ofDocument ? undefined : reads.filter(gaveValue).map(cellOf).findLast(Boolean);
    return { spot: this.document?.spot(path ?? []), cell: cell && writtenAt(cell) };
  }
}
