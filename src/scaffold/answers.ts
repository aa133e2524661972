import { devops } from "../../filters/index.js";
import type { Question } from "../compile/index.js";
import { DEFAULT_RULES, toText, type Value, WordBoolean } from "../data/index.js";
import { AgcError, type Diagnostic, didYouMean, fail, type Place, Source, type Warn } from "../diagnostics/index.js";
import { createEngine, defaultSyntax, type Host } from "../template/index.js";
import { type Param, yesOrNo } from "./recipe.js";

export const TOKEN = /%\{([^\s={}]+)\}/g;

export interface Asking {
  /** Answers by the parameter's name. */
  readonly given?: ReadonlyMap<string, string> | undefined;
  /** Without it, a parameter that is not given takes its default. */
  readonly ask?: ((question: Question) => Promise<string>) | undefined;
  readonly warn: Warn;
}

/** The values of a recipe's parameters. One whose condition is not met has none, and its `%{name}` is empty. */
export class Answers {
  private readonly values = new Map<string, string>();

  private constructor(private readonly params: readonly Param[]) {}

  static async collect(params: readonly Param[], asking: Asking): Promise<Answers> {
    const { given = new Map<string, string>(), ask, warn } = asking;
    refuseUnknown([...given.keys()], params);
    const answers = new Answers(params);
    const missing: string[] = [];
    for (const param of params) {
      const { name, condition } = param;
      if (condition && !answers.is(...condition)) {
        if (given.has(name)) warn(`\`${name}\` is not used, as it needs \`${condition.join("=")}\``);
        continue;
      }
      const isOpen = !given.has(name) && param.type !== "expr";
      if (isOpen && !ask && param.default === undefined) missing.push(name);
      // A later default or expression may need what is missing.
      if (missing.length > 0 && !given.has(name)) continue;
      answers.values.set(name, checked(param, given.get(name) ?? (await answers.obtain(param, ask, warn))));
    }
    if (missing.length > 0) throw new AgcError(missing.map(unanswered));
    return answers;
  }

  /** The answer to a parameter, or `undefined` if none of this name is declared. */
  get(name: string): string | undefined {
    return this.values.get(name) ?? (this.params.some((param) => param.name === name) ? "" : undefined);
  }

  is(name: string, value: string): boolean {
    const answer = this.values.get(name);
    const isYesNo = this.params.some((param) => param.name === name && param.type === "yesno");
    return answer !== undefined && answer === (isYesNo ? yesOrNo(value) : value);
  }

  /** The text with each declared `%{name}` replaced. */
  fill(text: string): string {
    return text.replace(TOKEN, (token, name: string) => this.get(name) ?? token);
  }

  private async obtain(param: Param, ask: Asking["ask"], warn: Warn): Promise<string> {
    const { name, type, list, place } = param;
    if (type === "expr") return this.evaluate(param, warn);
    const preset = param.default === undefined ? undefined : checked(param, this.fill(param.default), place);
    if (!ask) return preset ?? "";
    const head = { name, message: this.fill(param.prompt) };
    if (type === "yesno") return ask({ ...head, kind: "confirm", default: preset === "yes" });
    return ask(
      type === "select"
        ? { ...head, kind: "select", choices: list, default: preset }
        : { ...head, kind: "text", default: preset },
    );
  }

  private evaluate({ name, code, place }: Param, warn: Warn): string {
    const rules = DEFAULT_RULES;
    const scope = new Map<string, Value>();
    for (const param of this.params) {
      const text = this.values.get(param.name);
      if (text === undefined) continue;
      scope.set(param.name, param.type === "yesno" ? new WordBoolean(text === "yes", text, () => param.place) : text);
    }
    const expression = { source: new Source(name, code), syntax: defaultSyntax(rules), start: 0 };
    const setting = {
      scope: { get: (key: string) => scope.get(key), names: () => scope.keys() },
      warn,
      host: NO_HOST,
      load: refuse,
    };
    try {
      return toText(createEngine({ rules, extensions: [devops] }).evaluate(expression, setting), rules);
    } catch (error) {
      throw error instanceof AgcError ? error.map((one) => ({ ...one, place })) : error;
    }
  }
}

/** Expressions run without `--trust`, so they get nothing of the user's. */
const NO_HOST: Host = { getenv: refuse, readFile: refuse, readOutput: refuse };

function refuse(): never {
  fail("the `code` of a parameter reads only other parameters");
}

function unanswered(name: string): Diagnostic {
  return {
    severity: "error",
    message: `\`${name}\` has no answer and no default`,
    hint: `add \`${name}=…\` to the command`,
  };
}

function refuseUnknown(given: readonly string[], params: readonly Param[]): void {
  const names = params.map(({ name }) => name);
  const unknown = given.find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const listed = names.length > 0 ? `it has ${names.join(", ")}` : "it has none";
  fail(`the boilerplate has no parameter \`${unknown}\``, { hint: didYouMean(unknown, names) ?? listed });
}

function checked({ name, type, list }: Param, answer: string, place?: Place): string {
  if (type === "yesno") return yesOrNo(answer) ?? fail(`\`${name}\` must be yes or no`, { place });
  if (type !== "select" || list.includes(answer)) return answer;
  return fail(`\`${name}\` must be one of ${list.join(", ")}`, { place, hint: didYouMean(answer, list) });
}
