import { element } from "./dom.js";
import { SCOPES } from "./environments.js";
import { closeExplanation } from "./lines.js";
import { clearFilters, state, TABS, update } from "./state.js";

const HELP = [
  ["j k", "next, previous line"],
  ["n p", "next, previous diff"],
  ["Enter", "explain the line"],
  ["e E", "switch environment"],
  ["/", "filter by path"],
  ["v", "side by side, unified"],
  ["1 2 3", "diffs, values, matrix"],
  ["Esc", "close, or clear filters"],
] as const;

export function keyHelp(): HTMLElement {
  const keys = (names: string): HTMLElement[] => names.split(" ").map((name) => element("kbd", "", name));
  return element(
    "dl",
    "keys",
    HELP.flatMap(([names, use]) => [element("dt", "", keys(names)), element("dd", "", use)]),
  );
}

export function listenToKeys(search: HTMLInputElement): void {
  const LINES = "details[open] .explain";
  const actions: Readonly<Record<string, () => unknown>> = {
    j: () => moveFocus(LINES, 1),
    k: () => moveFocus(LINES, -1),
    n: () => moveFocus(".card > summary", 1),
    p: () => moveFocus(".card > summary", -1),
    e: () => nextScope(1),
    E: () => nextScope(-1),
    v: () => update({ sideBySide: !state.sideBySide }),
    "/": () => search.select(),
    Escape: () => closeExplanation() || clearFilters(),
    ...Object.fromEntries(TABS.map((tab, index) => [index + 1, () => update({ tab })])),
  };
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || target instanceof HTMLSelectElement) return;
    const leave = key === "Enter" || key === "Escape" ? () => search.blur() : undefined;
    const action = target === search ? leave : actions[key];
    if (action) event.preventDefault();
    action?.();
  });
}

function nextScope(step: number): void {
  update({ scope: SCOPES.at((SCOPES.indexOf(state.scope) + step) % SCOPES.length) });
}

/** To the next or previous of some elements: from the focused one if that is in sight, or else from the top of the window. */
function moveFocus(selector: string, step: 1 | -1): void {
  const all = [...document.querySelectorAll<HTMLElement>(selector)];
  const focused = document.activeElement?.closest(".cards") ? document.activeElement : null;
  const { top = -1 } = focused?.getBoundingClientRect() ?? {};
  const isAhead = (one: HTMLElement): boolean =>
    focused && top >= 0 && top < innerHeight
      ? (focused.compareDocumentPosition(one) &
          (step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING)) !==
        0
      : one.getBoundingClientRect().top * step > 0;
  const next = step > 0 ? all.find(isAhead) : all.findLast(isAhead);
  next?.focus({ preventScroll: true });
  next?.scrollIntoView({ block: "nearest" });
}
