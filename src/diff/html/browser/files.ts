import { distinct } from "../../group.js";
import type { Copy, Location, PageChange } from "../model.js";
import { count, element, fill, labelled } from "./dom.js";
import { badges } from "./environments.js";
import { lineTable } from "./lines.js";
import { data, environmentOf, passes } from "./state.js";

interface Shown {
  readonly change: PageChange;
  readonly copies: readonly Copy[];
}

/** What the reader has folded away stays so when the filters change. */
const folded = new Set<PageChange>();

export function shownChanges(): Shown[] {
  const all = data.changes.map((change) => ({ change, copies: change.copies.filter((copy) => passes(copy)) }));
  return all.filter(({ copies }) => copies.length > 0);
}

export function fileList(shown: readonly Shown[]): HTMLElement {
  return fill(element("div", "cards"), shown, card);
}

function card({ change, copies }: Shown): HTMLElement {
  const { remarks, added, removed, summary } = change;
  const head = element(
    "summary",
    "",
    element("h3", "", pathsOf(copies)),
    remarks.map((remark) => element("span", "remark", remark)),
    added + removed > 0 &&
      element("span", "size", element("span", "plus", `+${added}`), element("span", "minus", `−${removed}`)),
    badges(copies),
  );
  const body = element("div");
  const show = (copy: Copy): void => body.replaceChildren(summary.length > 0 ? diffText(summary) : lineTable(copy));
  show(copies[0] as Copy);
  const made = element("details", "card", head, body, copies.length > 1 && picker(copies, show));
  made.open = !folded.has(change);
  made.addEventListener("toggle", () => (made.open ? folded.delete(change) : folded.add(change)));
  return made;
}

/** `web/app.env`, or with `and 39 more paths`. */
export function pathsOf(locations: readonly Location[]): HTMLElement {
  const [first = "", ...others] = distinct(locations.map(({ path }) => path));
  const cut = first.lastIndexOf("/") + 1;
  const more = others.length > 0 && element("span", "more", ` and ${count(others.length, "more path")}`);
  const made = element("span", "path", element("span", "folder", first.slice(0, cut)), first.slice(cut), more);
  if (more) made.title = [first, ...others].join("\n");
  return made;
}

/** Chooses the output whose line numbers, context and explanations are shown. Its options are made when it is used. */
function picker(copies: readonly Copy[], show: (copy: Copy) => void): HTMLElement {
  const option = (copy: Copy): HTMLElement => element("option", "", `${environmentOf(copy).name}: ${copy.path}`);
  const select = labelled(element("select", "", copies.slice(0, 1).map(option)), "Output to show");
  select.addEventListener("focus", () => select.append(...copies.slice(1).map(option)), { once: true });
  select.addEventListener("change", () => show(copies[select.selectedIndex] as Copy));
  return element("footer", "", `The same in ${count(copies.length, "file")}. Shown in`, select);
}

/** Lines of text, of which some may be those of a unified diff. */
export function diffText(lines: readonly string[], indent = "  "): HTMLElement {
  const kindOf = (line: string): string =>
    line.startsWith(`${indent}+`) ? "added" : line.startsWith(`${indent}-`) ? "removed" : "";
  return element(
    "pre",
    "text",
    lines.map((line) => element("div", kindOf(line), line)),
  );
}
