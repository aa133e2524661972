import type { Rules, Value, ValueMap } from "../data/index.js";
import type { Warn } from "../diagnostics/index.js";

/** What a compile offers to filters and functions. */
export interface Host {
  /** A process variable. Its name goes into the build's manifest. */
  getenv(name: string): string | undefined;
  /** The text of a source file, looked up as an include is, beside the template named `from` first. */
  readFile(path: string, from: string): string;
  /** The text of a file that this compile has made. `path` is absolute, or relative to `_BUILD_DST_FOLDER`. */
  readOutput(path: string): string;
}

/** The context of a filter, test, function or method that works on agc's own values. */
export interface Call {
  readonly rules: Rules;
  readonly host: Host;
  /** The name of the template that is running. */
  readonly template: string;
  /** Where in that template the call stands. */
  readonly site: { readonly at: number };
  /** A warning without a place gets that of the call. */
  readonly warn: Warn;
  /** A value as `{{ }}` prints it. */
  text(value: Value): string;
  /** The items that `for` would loop over. The list may be the value itself: copy it before changing it. */
  items(value: Value): Value[];
  /** `value[key]`, as a template reads it: an `Undefined` when there is no such thing. */
  item(value: Value, key: Value): Value;
  /** `value.name`, likewise. */
  attribute(value: Value, name: string): Value;
  filter(name: string, args: Value[], keywords?: ValueMap): Value;
  test(name: string, args: Value[], keywords?: ValueMap): boolean;
  has(kind: "filter" | "test", name: string): boolean;
  /** To be called by whatever has a default, so that `reveal` notices if the real secrets decide otherwise. */
  noteDefault(taken: boolean): void;
  /** To be called before a list or map is changed in place. */
  beforeChange(container: Value[] | ValueMap): void;
}

export interface Signature {
  /**
   * Parameter names, so that keyword arguments find their place. For a filter, test or method the first is the value.
   * `name?` is optional, and `undefined` when left out. `*name` gets the remaining arguments as a list, and `**name`
   * the remaining keywords as a map.
   */
  readonly params: readonly string[];
  /** It is given `Undefined` even when undefined is an error, as `default` and `is defined` are. */
  readonly takesUndefined?: boolean;
  /** In a values file its result is read as YAML: always (`jsonify`), or if its value was (`indent`). */
  readonly yaml?: "always" | "as-its-value";
  /** It writes a format that is no YAML. As with those that are, its lines are indented where they are printed. */
  readonly writes?: boolean;
  /**
   * It only moves, joins, wraps or looks at the kind of its arguments, so secret placeholders may pass as they are.
   * Otherwise a result that has lost one of them is replaced by a placeholder of its own.
   */
  readonly keepsSecrets?: boolean;
}

// biome-ignore lint/suspicious/noExplicitAny: each function types its own parameters, in the order of `params`
export type NativeBody = (call: Call, ...args: any[]) => Value;

/** A function that opts in to agc's own values and the `Call`, by carrying its signature as `agc`. */
export type Native = NativeBody & { readonly agc: Signature };

export function native(signature: Signature | readonly string[], body: NativeBody): Native {
  return Object.assign(body, { agc: "params" in signature ? signature : { params: signature } });
}

/** A `Native`, or any other function, which then gets and returns plain JavaScript values. */
export type Callable = Native | ((...args: never[]) => unknown);

/** What a file in `filters/` or a plugin adds to the language. A global may be data, too. */
export interface Extension {
  readonly filters?: Readonly<Record<string, Callable>>;
  readonly tests?: Readonly<Record<string, Callable>>;
  readonly globals?: Readonly<Record<string, unknown>>;
}
