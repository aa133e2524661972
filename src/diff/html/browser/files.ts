import { distinct, groupsOf } from "../../group.js";
import type { PageChange, PageOutput } from "../model.js";
import { count, element, fill, labelled } from "./dom.js";
import { badges } from "./environments.js";
import { lineTable } from "./lines.js";
import { data, environmentOf, outputAt, passes } from "./state.js";

/** Changes that the same outputs have. Their copies are those that pass the filters. */
type Card = readonly [Shown, ...Shown[]];

interface Shown extends Pick<PageChange, "copies"> {
  readonly change: PageChange;
}

/** What the reader has folded away stays so when the filters change. */
const folded = new Set<PageChange>();

/** The narrower the filters, the more changes share their outputs. So of one environment, a file is mostly whole. */
export function shownChanges(): Card[] {
  const shown = data.changes
    .map((change) => ({ change, copies: change.copies.filter(({ output }) => passes(outputAt(output))) }))
    .filter(({ copies }) => copies.length > 0);
  const first = ([{ copies }]: Card): number => copies[0]?.output ?? 0;
  return groupsOf(shown, ({ copies }) => copies.map(({ output }) => output).join()).sort((a, b) => first(a) - first(b));
}

export function fileList(cards: readonly Card[]): HTMLElement {
  return fill(element("div", "cards"), cards, card);
}

function card(shown: Card): HTMLElement {
  const changes = shown.map(({ change }) => change);
  const outputs = shown[0].copies.map(({ output }) => outputAt(output));
  const total = (side: "added" | "removed"): number => changes.reduce((sum, change) => sum + change[side], 0);
  const [added, removed] = [total("added"), total("removed")];
  const head = element(
    "summary",
    "",
    element("h3", "", pathsOf(outputs)),
    changes.flatMap(({ remarks }) => remarks).map((remark) => element("span", "remark", remark)),
    added + removed > 0 &&
      element("span", "size", element("span", "plus", `+${added}`), element("span", "minus", `−${removed}`)),
    badges(outputs.map(environmentOf)),
  );
  const body = element("div");
  const summary = changes.flatMap((change) => change.summary);
  const show = (at: number): void => {
    const edits = new Set(shown.flatMap(({ copies }) => copies[at]?.edits ?? []));
    body.replaceChildren(summary.length > 0 ? diffText(summary) : lineTable(outputs[at] as PageOutput, edits));
  };
  show(0);
  const made = element("details", "card", head, body, outputs.length > 1 && picker(outputs, show));
  made.open = !changes.every((change) => folded.has(change));
  made.addEventListener("toggle", () => {
    for (const change of changes) folded[made.open ? "delete" : "add"](change);
  });
  return made;
}

/** `web/app.env`, or with `and 39 more paths`. */
export function pathsOf(outputs: readonly PageOutput[]): HTMLElement {
  const [first = "", ...others] = distinct(outputs.map(({ path }) => path));
  const cut = first.lastIndexOf("/") + 1;
  const more = others.length > 0 && element("span", "more", ` and ${count(others.length, "more path")}`);
  const made = element("span", "path", element("span", "folder", first.slice(0, cut)), first.slice(cut), more);
  if (more) made.title = [first, ...others].join("\n");
  return made;
}

/** Chooses the output whose line numbers, context and explanations are shown. Its options are made when it is used. */
function picker(outputs: readonly PageOutput[], show: (at: number) => void): HTMLElement {
  const option = (output: PageOutput): HTMLElement =>
    element("option", "", `${environmentOf(output).name}: ${output.path}`);
  const select = labelled(element("select", "", outputs.slice(0, 1).map(option)), "Output to show");
  select.addEventListener("focus", () => select.append(...outputs.slice(1).map(option)), { once: true });
  select.addEventListener("change", () => show(select.selectedIndex));
  return element("footer", "", `The same change in ${count(outputs.length, "file")}. Shown:`, select);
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
