import { distinct } from "../../group.js";
import type { Block, PageOutput } from "../model.js";
import { button, count, element, labelled, marked } from "./dom.js";
import { explanation } from "./explanation.js";
import { type Line, type Row, rowsOf, stretchesOf } from "./rows.js";
import { data, state } from "./state.js";

/** Some of the edits to one output, unified or side by side. */
export function lineTable(output: PageOutput, edits: ReadonlySet<number>): HTMLElement {
  if (edits.size === 0) return element("div");
  const blocks = output.blocks.map((index) => data.blocks[index] as Block);
  // A file that has only one side needs only one column.
  const isSplit =
    state.sideBySide &&
    blocks.some((block) => block.kind !== "edit" || (block.before.length > 0 && block.after.length > 0));
  const table = new LineTable(output, edits, isSplit);
  const rows = stretchesOf(rowsOf(blocks, isSplit), edits).map(({ isFolded, rows }) =>
    isFolded ? table.fold(rows) : table.rows(rows),
  );
  const drawn = element("div", isSplit ? "lines split" : "lines", rows);
  drawn.querySelector(".explain")?.removeAttribute("tabindex");
  return drawn;
}

class LineTable {
  constructor(
    private readonly output: PageOutput,
    private readonly edits: ReadonlySet<number>,
    private readonly isSplit: boolean,
  ) {}

  rows(rows: readonly Row[]): HTMLElement {
    return element(
      "div",
      "",
      rows.map((row) => this.row(row)),
    );
  }

  /** A button that brings the rows, and says what changes are among them. */
  fold(rows: readonly Row[]): HTMLElement {
    const edits = distinct(rows.flatMap(({ edit }) => edit ?? []));
    const others = edits.filter((edit) => !this.edits.has(edit)).length;
    const noun = edits.length > others ? "more changed line" : others > 0 ? "line" : "unchanged line";
    const unfold = button(
      edits.length > others ? "gap unfold changed" : "gap unfold",
      () => {
        const shown = this.rows(rows);
        shown.tabIndex = -1;
        unfold.replaceWith(shown);
        shown.focus({ preventScroll: true });
      },
      `Show ${count(rows.filter(({ far }) => !far).length, noun)}`,
      others > 0 && `, with ${count(others, "change")} listed separately`,
    );
    return unfold;
  }

  private row({ lines, far }: Row): HTMLElement {
    if (far) return element("div", "gap", count(far, "more unchanged line"));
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
    const shown = explanation(this.output, key);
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
