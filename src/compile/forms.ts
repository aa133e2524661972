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
  constructor(
    readonly question: Question,
    /** What tells this asking from the first, if the question has been asked before. */
    readonly repeat?: string,
  ) {
    super();
  }
}

export interface Answers {
  given(name: string): Value | undefined;
  /** Whether the value of this name is a person's answer, and was not given beforehand. */
  wasAsked(name: string): boolean;
  /** The answers to questions that were asked again, by their `repeat`. */
  readonly repeats: ReadonlyMap<string, Value>;
  /** Otherwise a form takes its default, or fails. */
  readonly canAsk: boolean;
}

/** A form that runs again, in a loop or with another message, is a new question. A second form of that name is not. */
function repeatFinder(): (call: Call, question: Question) => string | undefined {
  const firstMessages = new Map<string, string>();
  /** There is one `Call` for each run of a template. */
  const turnsOf = new WeakMap<Call, Map<string, number>>();
  return (call, { name, message }) => {
    const form = JSON.stringify([call.template, call.site.at, name]);
    const turns = turnsOf.get(call) ?? new Map<string, number>();
    const turn = turns.get(form) ?? 0;
    turnsOf.set(call, turns.set(form, turn + 1));
    if (!firstMessages.has(form)) firstMessages.set(form, message);
    return turn > 0 || firstMessages.get(form) !== message ? `${form} ${turn} ${message}` : undefined;
  };
}

/** The functions `ask`, `confirm` and `select`. Without `answers`, as in a build, they only give their defaults. */
export function forms(answers?: Answers): Extension {
  const repeatOf = repeatFinder();
  const answer = (call: Call, question: Question, fallback: Value | undefined): Value => {
    const again = repeatOf(call, question);
    const repeat = answers?.wasAsked(question.name) ? again : undefined;
    const given = repeat === undefined ? answers?.given(question.name) : answers?.repeats.get(repeat);
    if (given !== undefined) return given;
    if (answers?.canAsk) throw new Unanswered(question, repeat);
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
    answer(call, { ...head(call, name, message), kind: "text", default: shown(call, fallback) }, fallback);

  const confirm = (call: Call, name: Value, message?: Value, fallback?: Value): Value => {
    const preset = fallback === undefined ? undefined : isTrue(fallback);
    const text = call.text(answer(call, { ...head(call, name, message), kind: "confirm", default: preset }, preset));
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
      call,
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
