import type { Location, PageData, PageEnvironment } from "../model.js";

export const data: PageData = JSON.parse(document.getElementById("data")?.textContent ?? "");

export type Named = Pick<PageEnvironment, "name" | "family" | "isProduction">;

/** Some environments that can be chosen together. */
export interface Scope {
  readonly label: string;
  /** It is listed below its family. */
  readonly isMember?: boolean;
  takes(environment: Named): boolean;
}

export const EVERYWHERE: Scope = { label: "All", takes: () => true };
export const TABS = ["Files", "Values", "Matrix"] as const;

interface State {
  tab: (typeof TABS)[number];
  sideBySide: boolean;
  scope: Scope;
  cause: number | undefined;
  search: string;
}

export const state: Readonly<State> = {
  tab: "Files",
  sideBySide: matchMedia("(min-width: 1100px)").matches,
  scope: EVERYWHERE,
  cause: undefined,
  search: "",
};

const listeners: (() => void)[] = [];

export function onChange(listener: () => void): void {
  listeners.push(listener);
}

export function update(change: Partial<State>): void {
  Object.assign(state, change);
  for (const listener of listeners) listener();
}

export function environmentOf({ environment }: Location): PageEnvironment {
  return data.environments[environment] as PageEnvironment;
}

/** Whether each word of the search is in the text. */
export function matches(text: string): boolean {
  const lower = text.toLowerCase();
  return state.search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => lower.includes(word));
}

/** Whether an output passes the filters. The search may also find `more`. */
export function passes(location: Location, more = ""): boolean {
  const { scope, cause } = state;
  return (
    scope.takes(environmentOf(location)) &&
    (cause === undefined || location.causes.includes(cause)) &&
    matches(`${location.path} ${more}`)
  );
}
