// What a `Trace` is made of: a render's reads and choices.

import type { Value, ValueMap } from "../data/index.js";
import type { Locator, Place } from "../diagnostics/index.js";
import type { Lazy, Scope } from "./special-values.js";

/** An offset in a source. */
export interface Spot {
  readonly from: Locator;
  readonly at: number;
}

export function placeAt({ from, at }: Spot): Place {
  return from.place(at);
}

/**
 * What a read depends on.
 * - `whole`: all of the value.
 * - `keys`: which keys or items a map or list has. What is then read of those has reads of its own.
 * - `itself`: that it is there. It was tested, or given a name under which it has reads of its own.
 * - `missing`: the name or a key of the chain is not there.
 * - `template`, `file`, `output`, `variable`: no value but an include or import, `read_file`, another output, or
 *   `getenv`. The `path` is then the file's path or the variable's name alone.
 */
export type Use = "whole" | "keys" | "itself" | "missing" | "template" | "file" | "output" | "variable";

/** One reading of a name or a chain such as `project.size[conf.name]`, with the keys that it came to. */
export interface Read extends Spot {
  readonly use: Use;
  readonly path: readonly [name: string, ...keys: Value[]];
  /** Null for what is `missing`, and for a `template`. */
  readonly value: Value;
  /** What the name and then each key gave, as far as they were found. */
  readonly links: readonly (Value | Lazy)[];
  readonly scope: Scope;
  /** The name is the template's own (`set`, `for`, a macro's parameter), and not the scope's. */
  readonly local: boolean;
  /** For such a name: how it got its value. */
  readonly binding?: Binding | undefined;
  /** The render had changed this list or map in place, which is undone at its end: `value` is not what was read. */
  readonly changed?: boolean;
  /** It only served a condition, and so is no part of the result. */
  readonly tested?: boolean;
  /** The map that the last key was found in. */
  readonly owner?: ValueMap | undefined;
}

export function gaveValue({ use }: Read): boolean {
  return use === "whole" || use === "keys" || use === "itself";
}

/** A `set`, `for`, `with` or call of a macro that gave a name its value. */
export interface Binding {
  place(): Place;
  readonly reads: readonly Read[];
  /** In a loop: the item of that turn, before it was unpacked. */
  readonly item?: Value | undefined;
  readonly within: Guard | undefined;
}

/** A point at which values decided the way on. */
export interface Choice extends Spot {
  /**
   * `if` is also `elif`, `a if b` and a loop's `if`; `default` is also `get` and `int`; `test` is `is`.
   * A `filter` on a list may drop items. A filter on text is a `match` unless it gives null or false.
   */
  readonly kind: "if" | "for" | "and" | "or" | "ternary" | "default" | "test" | "filter" | "match";
  /** How many turns a loop ran, or items a filter dropped. Whether a default was used, or a condition held. */
  readonly taken: boolean | number;
  readonly reads: readonly Read[];
  readonly within: Guard | undefined;
}

/** The branch of an `if`, or the turn of a loop, that is running. Those round it follow from `choice.within`. */
export interface Guard {
  readonly choice: Choice;
  /** From 0. None in an `if`, or in a loop's `else`. */
  readonly turn?: number | undefined;
}

/** A guard and those round it, innermost first. */
export function guardsOf(within: Guard | undefined): Guard[] {
  const guards: Guard[] = [];
  for (let guard = within; guard; guard = guard.choice.within) guards.push(guard);
  return guards;
}
