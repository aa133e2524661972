import type { Block, Copy } from "../model.js";
import { button, count, element, labelled, marked } from "./dom.js";
import { explanation } from "./explanation.js";
import { data, state } from "./state.js";

const CONTEXT = 3;
/** More changed lines than this in a row are drawn when they are asked for. */
const MOST_ROWS = 300;

interface Line {
  readonly sign: "-" | "+" | " ";
  readonly text: number;
  readonly before?: number;
  readonly after?: number;
}

/** One line or, side by side, an old and a new one. */
type Row = readonly (Line | undefined)[];

/** The lines of one output, unified or side by side. */
export function lineTable(copy: Copy): HTMLElement {
  const blocks = copy.blocks.map((index) => data.blocks[index] as Block);
  // A file that has only one side needs only one column.
  const isSplit =
    state.sideBySide &&
    blocks.some((block) => block.kind !== "edit" || (block.before.length > 0 && block.after.length > 0));
  const table = new LineTable(copy, isSplit);
  const rows = blocks.flatMap((block, index) => table.block(block, blocks[index - 1], blocks[index + 1]));
  const drawn = element("div", isSplit ? "lines split" : "lines", rows);
  drawn.querySelector(".explain")?.removeAttribute("tabindex");
  return drawn;
}

class LineTable {
  private before = 1;
  private after = 1;

  constructor(
    private readonly copy: Copy,
    private readonly isSplit: boolean,
  ) {}

  block(block: Block, above: Block | undefined, below: Block | undefined): Node[] {
    if (block.kind === "same") {
      const lines = block.lines.map((text): Line => ({ sign: " ", text, before: this.before++, after: this.after++ }));
      const reach = (neighbour: Block | undefined): number => (neighbour?.kind === "edit" ? CONTEXT : 0);
      return this.folded(
        lines.map((line) => (this.isSplit ? [line, line] : [line])),
        reach(above),
        reach(below),
        "unchanged line",
      );
    }
    if (block.kind === "edit") {
      const old = block.before.map((text): Line => ({ sign: "-", text, before: this.before++ }));
      const fresh = block.after.map((text): Line => ({ sign: "+", text, after: this.after++ }));
      const pairs = (): Row[] =>
        Array.from({ length: Math.max(old.length, fresh.length) }, (_, at) => [old[at], fresh[at]]);
      return this.folded(
        this.isSplit ? pairs() : [...old, ...fresh].map((line) => [line]),
        MOST_ROWS,
        0,
        "more changed line",
      );
    }
    this.before += block.before;
    this.after += block.after;
    if (block.kind === "other") return [element("div", "gap", "Another change here is listed on its own")];
    return above?.kind === "same" || below?.kind === "same"
      ? [element("div", "gap far", `${count(block.after, "more unchanged line")}`)]
      : [];
  }

  /** The first and last rows, and between them a button that brings the rest. */
  private folded(rows: readonly Row[], head: number, tail: number, noun: string): Node[] {
    const draw = (some: readonly Row[]): HTMLElement[] => some.map((row) => this.row(row));
    const hidden = rows.slice(head, rows.length - tail);
    if (rows.length <= head + tail + 1) return draw(rows);
    const unfold = button(
      "gap unfold",
      () => {
        const shown = element("div", "", draw(hidden));
        shown.tabIndex = -1;
        unfold.replaceWith(shown);
        shown.focus({ preventScroll: true });
      },
      `Show ${count(hidden.length, noun)}`,
    );
    return [...draw(rows.slice(0, head)), unfold, ...draw(rows.slice(rows.length - tail))];
  }

  private row(lines: Row): HTMLElement {
    const row = element("div", "row");
    row.append(...lines.map((line, side) => (line ? this.line(line, side, row) : element("div", "line empty"))));
    return row;
  }

  private line({ sign, text, before, after }: Line, side: number, row: HTMLElement): HTMLElement {
    const numbers = (this.isSplit ? [[before, after][side]] : [before, after]).map((number) =>
      element("span", "", `${number ?? ""}`),
    );
    const code = element("code", "", marked(data.texts[text]));
    if (sign === " ") return element("div", "line", element("span", "gutter", numbers, element("span", "sign")), code);
    const key = sign + (before ?? after);
    const toggle = (): void => this.toggle(key, gutter, row);
    const gutter = button("gutter explain", toggle, numbers, element("span", "sign", sign === "-" ? "−" : "+"));
    labelled(gutter, `Explain ${sign === "-" ? "removed" : "added"} line ${key.slice(1)}`).setAttribute(
      "aria-expanded",
      "false",
    );
    gutter.tabIndex = -1;
    code.addEventListener("click", () => getSelection()?.isCollapsed && toggle());
    return element("div", sign === "-" ? "line removed" : "line added", gutter, code);
  }

  private toggle(key: string, gutter: HTMLElement, row: HTMLElement): void {
    const wasOpen = gutter.getAttribute("aria-expanded") === "true";
    closeExplanation();
    gutter.focus({ preventScroll: true });
    if (wasOpen) return;
    gutter.setAttribute("aria-expanded", "true");
    const shown = explanation(this.copy, key);
    row.after(shown);
    shown.scrollIntoView({ block: "nearest" });
  }
}

/** It gives whether one was open. */
export function closeExplanation(): boolean {
  const open = document.querySelector(".explain[aria-expanded=true]");
  open?.setAttribute("aria-expanded", "false");
  document.querySelector(".explanation")?.remove();
  return open !== null;
}
