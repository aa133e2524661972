import type { Named, PageData, PageEnvironment, PageOutput } from "../model.js";

export const data: PageData = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** Some environments that can be chosen together. */
export interface Scope {
  readonly label: string;
  /** It is listed below its family. */
  readonly isMember?: boolean;
  takes(environment: Named): boolean;
}

export const EVERYWHERE: Scope = { label: "All", takes: () => true };
export const TABS = ["Diffs", "Values", "Matrix"] as const;

interface State {
  tab: (typeof TABS)[number];
  sideBySide: boolean;
  scope: Scope;
  cause: number | undefined;
  search: string;
}

export const state: Readonly<State> = {
  tab: "Diffs",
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

export function clearFilters(): void {
  update({ scope: EVERYWHERE, cause: undefined, search: "" });
}

export function outputAt(index: number): PageOutput {
  return data.outputs[index] as PageOutput;
}

export function environmentOf({ environment }: PageOutput): PageEnvironment {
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
export function passes(output: PageOutput, more = ""): boolean {
  const { scope, cause } = state;
  return (
    scope.takes(environmentOf(output)) &&
    (cause === undefined || output.causes.includes(cause)) &&
    matches(`${output.path} ${more}`)
  );
}
