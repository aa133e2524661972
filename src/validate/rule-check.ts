import { isTrue, jsonKey, type Rules } from "../data/index.js";
import { AgcError, type Diagnostic, didYouMean, Problems, type Source } from "../diagnostics/index.js";
import type { Templates } from "../project/index.js";
import { gaveValue, placeAt, type Read, type Setting, type Trace } from "../template/index.js";
import { cellOf, writtenAt } from "../values/trace.js";
import type { DataDocument } from "./documents.js";
import type { Failure, Spot } from "./failure.js";
import { operandsOf } from "./operands.js";
import type { Rule } from "./rules.js";

/** A rule means the same in every dialect: `doc.items` is a key. */
const STRICT: Partial<Rules> = {
  strictUndefined: true,
  chainUndefined: true,
  attributes: "key-first",
  sparseData: true,
};
const LENIENT: Partial<Rules> = { ...STRICT, strictUndefined: false };

/** An output, or one document of it. */
export interface RuleSubject {
  readonly source: Source;
  readonly document: DataDocument | undefined;
  /** The names that a rule has looked for, and that its module lacks. */
  readonly missed: ReadonlySet<string>;
  /** What a rule runs with, which may be given another `text`. */
  setting(text?: string): Setting;
}

export class RuleCheck {
  private readonly setting: Setting;

  constructor(
    private readonly rule: Rule,
    private readonly templates: Templates,
    private readonly subject: RuleSubject,
  ) {
    this.setting = subject.setting();
  }

  applies(): boolean {
    const { when } = this.rule;
    return !when || this.isMet(when);
  }

  /** A missing key that is calculated with makes its own condition false, and not those beside it. */
  private isMet(condition: Source): boolean {
    const outcome = this.outcome(condition, LENIENT);
    if (typeof outcome === "boolean") return outcome;
    const { operator, parts = [] } = operandsOf(condition) ?? {};
    const isMet = (part: Source): boolean => this.isMet(part);
    if (operator === "not") return !parts.some(isMet);
    return operator === "and" ? parts.every(isMet) : parts.some(isMet);
  }

  /** Warns of each name in `when` that is missing here and `isKnown` nowhere else, since that turns the rule off. */
  unknownNames(isKnown: (name: string) => boolean): Diagnostic[] {
    const { when } = this.rule;
    if (!when || this.subject.missed.size === 0) return [];
    return this.readsOf(when, LENIENT).flatMap((read): Diagnostic | [] => {
      const { use, links, local, path, scope } = read;
      const [name] = path;
      if (use !== "missing" || local || links.length > 0 || isKnown(name)) return [];
      const near = didYouMean(name, scope.names());
      // `skip | default(false)` offers a name that no module need take up.
      if (!near && isOptional(name, when)) return [];
      const hint = near ?? "if it may be missing, give it a `| default(…)`";
      return {
        severity: "warning",
        message: `\`when\` reads \`${name}\`, which no module has`,
        place: placeAt(read),
        hint,
      };
    });
  }

  /** For a subject that the rule applies to. */
  run(): Failure | undefined {
    const { assert, severity, place } = this.rule;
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
    try {
      return this.holds(expression, rules, this.setting);
    } catch (error) {
      if (!(error instanceof AgcError)) throw error;
      if (this.readsOf(expression, rules).some(({ use }) => use === "missing")) return error;
      const note = { message: `for the output \`${this.subject.source.name}\`` };
      throw new AgcError(error.diagnostics.map((one) => ({ ...one, notes: [...(one.notes ?? []), note] })));
    }
  }

  private holds(expression: Source, rules: Partial<Rules>, setting: Setting): boolean {
    const { templates } = this;
    return isTrue(templates.engine.evaluate(templates.of(expression), { ...setting, rules }));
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
    const inText = !ofDocument && reads.some(({ path, local }) => path[0] === "text" && !local) && this.spotInText();
    if (inText) return { spot: inText };
    return { spot: this.subject.document?.spot(path ?? []), cell: cell && writtenAt(cell) };
  }

  /** The shortest stretch of the text that breaks the rule, if it is one that an empty text would keep. */
  private spotInText(): Spot | undefined {
    const { text } = this.subject.source;
    const breaks = (at: number, end: number): boolean =>
      new Problems().attempt(() => this.holds(this.rule.assert, STRICT, this.subject.setting(text.slice(at, end)))) !==
      true;
    if (breaks(0, 0)) return undefined;
    const end = firstTrue(text.length, (length) => breaks(0, length));
    const at = end - firstTrue(end, (length) => breaks(end - length, end));
    return { at, path: [], wrong: { at, end } };
  }
}

/** Whether an expression gives a name a default, or tests whether it is there. */
function isOptional(name: string, { text }: Source): boolean {
  const guarded = text.matchAll(/(\w+)[\w.]*\s*(?:\|\s*d(?:efault)?\b|is\s+(?:not\s+)?(?:un)?defined\b)/g);
  return [...guarded].some(([, first]) => first === name);
}

/** By halving. `holds` must be false for 0 and true for `most`. */
function firstTrue(most: number, holds: (number: number) => boolean): number {
  let [low, high] = [0, most];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
