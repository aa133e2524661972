import type { Extension } from "../template/index.js";
import type { Sources } from "./sources.js";

/** A project's own filters, tests and functions, each of which tells the observer of the sources when it runs. */
export function observed({ filters, tests, globals }: Extension, sources: Sources): Extension {
  const watched = <T>(table: Readonly<Record<string, T>> = {}): Record<string, T> => {
    const entries = Object.entries(table).map(([name, member]) => {
      if (typeof member !== "function") return [name, member];
      const apply: ProxyHandler<typeof member>["apply"] = (target, self, args) => {
        sources.observer?.("code", name);
        return Reflect.apply(target, self, args);
      };
      return [name, new Proxy(member, { apply })];
    });
    return Object.fromEntries(entries);
  };
  return { filters: watched(filters), tests: watched(tests), globals: watched(globals) };
}
