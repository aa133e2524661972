import { groupsOf } from "../../group.js";
import type { Named, PageMatrix, PageOutput, PageValue } from "../model.js";
import { type Child, element, fill, labelled, marked } from "./dom.js";
import { badges, productionFirst } from "./environments.js";
import { diffText, pathsOf } from "./files.js";
import { data, environmentOf, matches, outputAt, passes, state } from "./state.js";

/** With more environments than this, the matrix lists each value with those that share it. */
const MOST_COLUMNS = 6;

interface ShownValue {
  readonly value: PageValue;
  readonly outputs: readonly PageOutput[];
}

export function shownValues(): ShownValue[] {
  const inProduction = ({ outputs }: ShownValue): number =>
    Number(outputs.some((one) => environmentOf(one).isProduction));
  return data.values
    .map((value) => ({ value, outputs: value.outputs.map(outputAt).filter((output) => passes(output, value.path)) }))
    .filter(({ outputs }) => outputs.length > 0)
    .sort((a, b) => inProduction(b) - inProduction(a));
}

export function valueTable(shown: readonly ShownValue[]): HTMLElement {
  const row = ({ value, outputs }: ShownValue): HTMLElement =>
    element(
      "tr",
      "",
      element("th", "", keyPath(value.path)),
      element("td", "", changeOf(value)),
      element("td", "where", pathsOf(outputs), badges(outputs.map(environmentOf))),
    );
  return table("values", ["Value", "Change", "Where"], fill(element("tbody"), shown, row));
}

/** It breaks between its keys, and the last stands out. */
function keyPath(path: string): HTMLElement {
  const keys = path.split(/(?<=\.)(?![^[]*\])/);
  const parents = keys.slice(0, -1).flatMap((key) => [key, element("wbr")]);
  return element("code", "", element("span", "folder", parents), keys.at(-1));
}

function changeOf({ kind, before, after, lines }: PageValue): Child[] {
  if (lines) return [diffText(lines, "")];
  return [
    kind !== "changed" && element("span", "remark", kind),
    before && element("code", "removed", marked(before)),
    before && after && element("span", "arrow", "→"),
    after && element("code", "added", marked(after)),
  ];
}

export function shownRows(): PageMatrix["rows"] {
  return data.matrix?.rows.filter(({ path }) => matches(path)) ?? [];
}

type Column = Named & { readonly index: number };
type Cells = PageMatrix["rows"][number]["cells"];

export function matrixTable(rows: PageMatrix["rows"]): HTMLElement {
  const all = data.matrix?.environments.map((environment, index) => ({ ...environment, index })) ?? [];
  const columns = productionFirst(all.filter(state.scope.takes));
  const isWide = columns.length > MOST_COLUMNS;
  const row = ({ path, cells }: PageMatrix["rows"][number]): HTMLElement =>
    element(
      "tr",
      "",
      element("th", "", keyPath(path)),
      isWide ? byValue(cells, columns, all) : byColumn(cells, columns),
    );
  const titles = isWide ? ["By environment"] : columns.map((column) => badges([column], all));
  return table("matrix", ["Value", ...titles], fill(element("tbody"), rows, row));
}

/** Where most environments have one value, the exceptions stand out. */
function byColumn(cells: Cells, columns: readonly Column[]): HTMLElement[] {
  const usual = groupsOf(cells, (cell) => cell).find(({ length }) => 2 * length > cells.length);
  return columns.map(({ index }) =>
    element("td", usual && cells[index] !== usual[0] ? "exception" : "", cellOf(cells[index])),
  );
}

function byValue(cells: Cells, columns: readonly Column[], all: readonly Column[]): HTMLElement {
  const groups = groupsOf(columns, ({ index }) => cells[index]);
  const list = (): HTMLElement =>
    element(
      "div",
      "shared",
      groups.flatMap((same) => [cellOf(cells[same[0].index]), badges(same, all)]),
    );
  if (groups.length <= MOST_COLUMNS) return element("td", "", list());
  const folded = element("details", "", element("summary", "", `${groups.length} different values`));
  folded.addEventListener("toggle", () => folded.append(list()), { once: true });
  return element("td", "", folded);
}

function cellOf(text: number | null = null): HTMLElement {
  return text === null ? element("span", "remark", "(unset)") : element("code", "", marked(data.texts[text]));
}

function table(name: string, titles: readonly Child[], body: HTMLElement): HTMLElement {
  const head = element(
    "thead",
    "",
    element(
      "tr",
      "",
      titles.map((title) => element("th", "", title)),
    ),
  );
  const frame = labelled(element("section", `panel ${name}`, element("table", "", head, body)), name);
  frame.tabIndex = 0;
  return frame;
}
