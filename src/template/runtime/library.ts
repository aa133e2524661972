import { fromPlain, type Value } from "../../data/index.js";
import { didYouMean } from "../../diagnostics/index.js";
import { FILTERS, GLOBALS, TESTS } from "../builtins/index.js";
import type { Callable, Extension, Native } from "../callable.js";
import { adopted } from "./foreign.js";
import { STATEFUL_GLOBALS } from "./stateful.js";

export type Role = "filter" | "test";

/** ansible-lint has people write a filter's name in full. */
const ANSIBLE_PREFIX = /^ansible\.builtin\./;

/** The filters, tests and globals of one engine, by name. */
export class Library {
  private readonly natives = { filter: new Map(Object.entries(FILTERS)), test: new Map(Object.entries(TESTS)) };
  private readonly globals = new Map<string, unknown>(Object.entries({ ...GLOBALS, ...STATEFUL_GLOBALS }));

  constructor(extensions: readonly Extension[]) {
    for (const { filters = {}, tests = {}, globals = {} } of extensions) {
      for (const [name, one] of Object.entries(filters)) this.natives.filter.set(name, adopted("filter", name, one));
      for (const [name, one] of Object.entries(tests)) this.natives.test.set(name, adopted("test", name, one));
      for (const [name, one] of Object.entries(globals)) {
        this.globals.set(name, typeof one === "function" ? adopted("function", name, one as Callable) : one);
      }
    }
  }

  find(role: Role, name: string): Native | undefined {
    return this.natives[role].get(name) ?? this.natives[role].get(name.replace(ANSIBLE_PREFIX, ""));
  }

  /** The message and hint for a name that `find` does not know. */
  unknown(role: Role, name: string): [string, string?] {
    const other = role === "filter" ? "test" : "filter";
    const usage = role === "filter" ? `x is ${name}` : `x | ${name}`;
    const hint = this.find(other, name) && `\`${name}\` is a ${other}: write \`${usage}\``;
    return [`there is no ${role} \`${name}\``, hint ?? didYouMean(name, this.natives[role].keys())];
  }

  /** Data is a fresh copy each time, so no template changes it for another. */
  global(name: string): Native | Value | undefined {
    const found = this.globals.get(name);
    if (found === undefined) return undefined;
    return typeof found === "function" ? (found as Native) : fromPlain(found);
  }

  globalNames(): Iterable<string> {
    return this.globals.keys();
  }
}
