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
  private readonly callables: Record<Role, Record<string, Callable>>;
  /** Those that have been asked for. */
  private readonly natives = { filter: new Map<string, Native>(), test: new Map<string, Native>() };
  private readonly globals = new Map<string, unknown>(Object.entries({ ...GLOBALS, ...STATEFUL_GLOBALS }));

  constructor(extensions: readonly Extension[]) {
    this.callables = {
      filter: Object.assign(Object.create(null), FILTERS, ...extensions.map(({ filters }) => filters)),
      test: Object.assign(Object.create(null), TESTS, ...extensions.map(({ tests }) => tests)),
    };
    for (const { globals = {} } of extensions) {
      for (const [name, one] of Object.entries(globals)) {
        this.globals.set(name, typeof one === "function" ? adopted("function", name, one as Callable) : one);
      }
    }
  }

  find(role: Role, name: string): Native | undefined {
    return this.named(role, name) ?? this.named(role, name.replace(ANSIBLE_PREFIX, ""));
  }

  private named(role: Role, name: string): Native | undefined {
    const known = this.natives[role].get(name);
    if (known) return known;
    const callable = this.callables[role][name];
    if (!callable) return undefined;
    const isOwn = callable === (role === "filter" ? FILTERS : TESTS)[name];
    const native = isOwn ? (callable as Native) : adopted(role, name, callable);
    this.natives[role].set(name, native);
    return native;
  }

  /** The message and hint for a name that `find` does not know. */
  unknown(role: Role, name: string): [string, string?] {
    const other = role === "filter" ? "test" : "filter";
    const usage = role === "filter" ? `x is ${name}` : `x | ${name}`;
    const hint = this.find(other, name) && `\`${name}\` is a ${other}: write \`${usage}\``;
    return [`there is no ${role} \`${name}\``, hint ?? didYouMean(name, Object.keys(this.callables[role]))];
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
