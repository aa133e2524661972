import { bare, equals, isTrue, type Value } from "../data/index.js";
import { fail } from "../diagnostics/index.js";
import { type Call, type Extension, native } from "../template/index.js";

/** Something to ask a person. */
export type Question = { readonly name: string; readonly message: string } & (
  | { readonly kind: "text"; readonly default?: string | undefined }
  | { readonly kind: "confirm"; readonly default?: boolean | undefined }
  | { readonly kind: "select"; readonly default?: string | undefined; readonly choices: readonly string[] }
);

/** Stops a render, which starts again once the question has its answer. */
export class Unanswered extends Error {
  constructor(readonly question: Question) {
    super();
  }
}

export interface Answers {
  given(name: string): Value | undefined;
  /** Otherwise a form takes its default, or fails. */
  readonly canAsk: boolean;
}

/** The functions `ask`, `confirm` and `select`. Without `answers`, as in a build, they only give their defaults. */
export function forms(answers?: Answers): Extension {
  const answer = (question: Question, fallback: Value | undefined): Value => {
    const given = answers?.given(question.name);
    if (given !== undefined) return given;
    if (answers?.canAsk) throw new Unanswered(question);
    if (fallback !== undefined) return fallback;
    return fail(`\`${question.name}\` has no answer and no default`, {
      hint: answers
        ? `pass \`--set ${question.name}=…\`, or run on a terminal`
        : "a build never asks: set it in a values file",
    });
  };
  const head = (call: Call, name: Value, message: Value | undefined): Pick<Question, "name" | "message"> => ({
    name: call.text(name),
    message: call.text(message ?? name),
  });
  const shown = (call: Call, value: Value | undefined): string | undefined =>
    value === undefined ? undefined : call.text(value);

  const ask = (call: Call, name: Value, message?: Value, fallback?: Value): Value =>
    answer({ ...head(call, name, message), kind: "text", default: shown(call, fallback) }, fallback);

  const confirm = (call: Call, name: Value, message?: Value, fallback?: Value): Value => {
    const preset = fallback === undefined ? undefined : isTrue(fallback);
    const text = call.text(answer({ ...head(call, name, message), kind: "confirm", default: preset }, preset));
    if (!/^(?:y|yes|true|on|1|n|no|false|off|0)$/i.test(text))
      fail(`the answer to \`${call.text(name)}\` must be yes or no`);
    return /^(?:y|t|on|1)/i.test(text);
  };

  const select = (call: Call, name: Value, second?: Value, third?: Value, fallback?: Value): Value => {
    const [message, listed] =
      third === undefined && Array.isArray(bare(second ?? null)) ? [undefined, second] : [second, third];
    const items = call.items(listed ?? fail("`select` needs its `choices`"));
    const choices = items.map((item) => call.text(item));
    const chosen = answer(
      { ...head(call, name, message), kind: "select", default: shown(call, fallback), choices },
      fallback,
    );
    const item = items.find((one, index) => choices[index] === call.text(chosen) || equals(one, chosen));
    return item !== undefined
      ? item
      : fail(`the answer to \`${call.text(name)}\` must be one of ${choices.join(", ")}`);
  };

  return {
    globals: {
      ask: native(["name", "message?", "default?"], ask),
      confirm: native(["name", "message?", "default?"], confirm),
      select: native(["name", "message?", "choices?", "default?"], select),
    },
  };
}
