import { isUnsafe, PythonText, staysText } from "../../../filters/ansible/python-text.js";
import { isTuple, Tagged, tuple, type Value, Wrapped } from "../../data/index.js";
import { AgcError, fail, LIMITS, overLimit, type Place } from "../../diagnostics/index.js";
import type { Read, TemplateFile, Trace } from "../../template/index.js";
import type { Names } from "../names.js";

/** Runs the text of a variable, and tells `onTrace` of that if it is traced. */
export type Runner = (file: TemplateFile, onTrace: (trace: Trace) => void) => Value;

/** The variables that are being worked out, outermost first. */
const working: Variable[] = [];

/** A text of a values file that is a template. It runs when its value is first wanted, and so not at all if it never is. */
export class Variable extends Wrapped {
  /** What it read, once it has run with tracing. */
  reads: readonly Read[] = [];
  private outcome: Value | AgcError | undefined;

  constructor(
    readonly file: TemplateFile,
    /** What the values file sees, and its module's folder. */
    readonly names: Names,
    readonly home: string,
    private readonly runner: Runner,
  ) {
    super();
  }

  get place(): Place {
    return this.file.source.place(0);
  }

  get value(): Value {
    if (this.outcome === undefined) {
      try {
        this.outcome = this.valueBy(this.runner);
      } catch (error) {
        if (!(error instanceof AgcError)) throw error;
        this.outcome = error;
      }
    }
    if (this.outcome instanceof AgcError) throw this.outcome;
    return this.outcome;
  }

  valueBy(runner: Runner): Value {
    if (working.includes(this)) this.refuseCycle();
    if (working.length > LIMITS.depth) overLimit("depth", this.place);
    working.push(this);
    try {
      return runner(this.file, ({ reads }) => {
        this.reads = reads;
      });
    } finally {
      working.pop();
    }
  }

  private refuseCycle(): never {
    const others = working.slice(working.indexOf(this) + 1);
    return fail("this is a cycle: the value depends on itself", {
      place: this.place,
      notes: others.map(({ place }) => ({ message: "by way of", place })),
      hint: "reading one key of a variable works out all of its keys, so none of them can read that variable",
    });
  }
}

/** A copy of all the lists and maps in a value, with `change` applied to everything else. */
export function copied(value: Value, change: (leaf: Value) => Value, depth = 0): Value {
  if (depth > LIMITS.depth) overLimit("depth");
  const inner = (item: Value): Value => copied(item, change, depth + 1);
  if (value instanceof Tagged) return new Tagged(value.tag, inner(value.value));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, inner(item)]));
  if (!Array.isArray(value)) return change(value);
  return isTuple(value) ? tuple(value.map(inner)) : value.map(inner);
}

/** With all of its text marked as never to be run. */
export function madeUnsafe(value: Value): Value {
  return copied(value, (leaf) => {
    if (typeof leaf === "string") return new PythonText(leaf, "AnsibleUnsafeText");
    if (!(leaf instanceof PythonText) || isUnsafe(leaf)) return leaf;
    return new PythonText(leaf.value, staysText(leaf) ? "NativeJinjaUnsafeText" : "AnsibleUnsafeText");
  });
}
