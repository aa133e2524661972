import { type Bare, Opaque, type Rules, type Value, type ValueMap, Wrapped } from "../data/index.js";
import { AgcError, shortLived } from "../diagnostics/index.js";

const USED_UNDEFINED = Symbol("an undefined value was used");

/** Whether an error is that of using an `Undefined`. */
export function isUndefinedError(error: unknown): error is AgcError {
  return error instanceof AgcError && error.cause === USED_UNDEFINED;
}

/** A name, key or attribute that is not there. */
export class Undefined extends Opaque {
  readonly description = "an undefined value";

  constructor(
    /** Using it at all is an error. Otherwise it is empty and false, as in Jinja2. */
    readonly strict: boolean,
    private readonly complain: () => never,
  ) {
    super();
  }

  /** Throws the error that says what is missing. */
  readonly raise: () => never = shortLived(() => {
    try {
      return this.complain();
    } catch (error) {
      throw error instanceof AgcError ? new AgcError(error.diagnostics, { cause: USED_UNDEFINED }) : error;
    }
  });

  override toText(): string {
    return this.strict ? this.raise() : "";
  }

  override toRepr(_rules: Rules): string {
    return this.strict ? this.raise() : "Undefined";
  }

  override toData(): Value {
    return this.raise();
  }

  override isTrue(): boolean {
    return this.strict ? this.raise() : false;
  }

  override equals(other: Bare): boolean {
    return this.strict ? this.raise() : other instanceof Undefined;
  }
}

/** Whether a value stands for a key that a document may leave out. */
export function isLeftOut(value: Value, rules: Rules): boolean {
  return rules.sparseData === true && value instanceof Undefined && !value.strict;
}

/** What a template can call: a macro, a method, a function. */
export abstract class Invokable extends Opaque {
  abstract invoke(args: Value[], keywords: ValueMap | undefined): Value;
}

/** The result of `safe`, `escape` and `tojson`: text that `escape` leaves alone, and a values file reads as YAML. */
export class Markup extends Wrapped {
  constructor(
    readonly value: string,
    /** It is from `escape`, and so is only text to a values file. */
    readonly escaped = false,
  ) {
    super();
  }

  override toRepr(ofValue: string): string {
    return `Markup(${ofValue})`;
  }
}

/**
 * A map or list that is worked out only as far as it is read, so that `project.db.url` can read `project.db.host`.
 * It lives only inside a chain of attributes and items: the end of the chain is forced.
 */
export abstract class Lazy {
  /** The child under `key`, or `undefined` if there is none. */
  abstract child(key: Value): Value | Lazy | undefined;
  /** The keys of a map, without working out any value; `undefined` for a list. */
  abstract keys(): Value[] | undefined;
  abstract force(): Value;
}

/** The names that a template sees, over the globals. */
export interface Scope {
  get(name: string): Value | Lazy | undefined;
  /** `get` gives a new copy each time, which the outermost scope of a template that names it then keeps. */
  readonly copies?: boolean;
  /** For suggestions. */
  names(): Iterable<string>;
}
