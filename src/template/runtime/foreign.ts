import { bare, fromPlain, Opaque, toPlain, type Value, type ValueMap } from "../../data/index.js";
import { AgcError, fail, messageOf } from "../../diagnostics/index.js";
import { type Call, type Callable, type Native, native } from "../callable.js";
import { Undefined } from "../special-values.js";

/** A function from outside the engine as a `Native`, whose faults are errors that name it. */
export function adopted(role: string, name: string, callable: Callable): Native {
  const title = `the ${role} \`${name}\``;
  if ("agc" in callable) {
    return native(callable.agc, (...args) => {
      const result = guarded(title, isFault, callable, args);
      if (typeof result === "string") return result;
      return typeof result === "number" || result === undefined || isPlainObject(result) ? fromPlain(result) : result;
    });
  }
  return native(["*arguments", "**keywords"], (_call: Call, args: Value[], keywords: ValueMap) => {
    const plain = (keywords.size > 0 ? [...args, keywords] : args).map(plainArgument);
    const result = guarded(title, () => true, callable, plain as never[]);
    const [first] = args;
    return first !== undefined && isUnchanged(first, plain[0], result) ? first : fromPlain(result);
  });
}

function guarded<Args extends unknown[], Result>(
  title: string,
  isOwnFault: (error: unknown) => boolean,
  work: (...args: Args) => Result,
  args: Args,
): Result {
  let result: Result;
  try {
    result = work(...args);
  } catch (error) {
    if (error instanceof AgcError || !isOwnFault(error)) throw error;
    throw new AgcError([{ severity: "error", message: `${title} failed: ${messageOf(error)}` }], { cause: error });
  }
  if (typeof result !== "object" || !(result instanceof Promise)) return result;
  result.catch(() => undefined);
  return fail(`${title} gave a promise`, { hint: "templates cannot wait: write it without `async`" });
}

/** A `Native` may also throw its host's signals, or pass one of JavaScript's limits. Those are not its faults. */
function isFault(error: unknown): boolean {
  const kinds = [Error, TypeError, SyntaxError, ReferenceError];
  return typeof error === "string" || kinds.some((kind) => (error as Error | undefined)?.constructor === kind);
}

function isPlainObject(value: unknown): boolean {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function plainArgument(value: Value): unknown {
  return value instanceof Undefined ? undefined : toPlain(value);
}

/** What comes back as it went in keeps its spelling, its tag and the order of its keys. */
function isUnchanged(original: Value, given: unknown, result: unknown): boolean {
  if (!Object.is(given, result)) return false;
  if (typeof result !== "object" || result === null) return true;
  return !(bare(original) instanceof Opaque) && sameInOrder(result, toPlain(original));
}

function sameInOrder(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return Object.is(a, b);
  const [mine, theirs] = [Object.entries(a).flat(), Object.entries(b).flat()];
  if (Array.isArray(a) !== Array.isArray(b) || mine.length !== theirs.length) return false;
  return mine.every((item, index) => sameInOrder(item, theirs[index]));
}
