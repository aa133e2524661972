import type { Marked } from "../model.js";

export type Child = Node | string | false | undefined;

/** An element. Text becomes a text node, which is the only way that the project's text gets on the page. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: readonly (Child | readonly Child[])[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

export function button(
  className: string,
  onClick: () => void,
  ...children: readonly (Child | readonly Child[])[]
): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

/** A button of a group, which is either the chosen one or not. `key` finds it again after the page is redrawn. */
export function choice(
  key: string,
  isChosen: boolean,
  onClick: () => void,
  ...children: readonly Child[]
): HTMLButtonElement {
  const made = button("choice", onClick, ...children);
  made.dataset.key = key;
  made.setAttribute("aria-pressed", String(isChosen));
  return made;
}

export function labelled<T extends Element>(target: T, label: string): T {
  target.setAttribute("aria-label", label);
  return target;
}

export function marked(text: Marked = []): Child[] {
  return text.map((stretch, index) => (index % 2 === 1 && stretch !== "" ? element("mark", "", stretch) : stretch));
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

const FIRST_BATCH = 20;
const BATCH = 60;

/** Fills a parent a batch at a time, so that a long list is usable at once. It stops if the parent leaves the page. */
export function fill<T, Parent extends Element>(parent: Parent, items: readonly T[], draw: (item: T) => Node): Parent {
  const next = (start: number, size: number): void => {
    parent.append(...items.slice(start, start + size).map(draw));
    const isDone = start + size >= items.length;
    parent.setAttribute("aria-busy", String(!isDone));
    if (!isDone) setTimeout(() => parent.isConnected && next(start + size, BATCH), 30);
  };
  next(0, FIRST_BATCH);
  return parent;
}
