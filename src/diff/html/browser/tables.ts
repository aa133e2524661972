import { groupsOf } from "../../group.js";
import type { Location, PageMatrix, PageValue } from "../model.js";
import { type Child, element, fill, labelled, marked } from "./dom.js";
import { badges, productionFirst } from "./environments.js";
import { diffText, pathsOf } from "./files.js";
import { data, environmentOf, matches, passes, state } from "./state.js";

interface ShownValue {
  readonly value: PageValue;
  readonly places: readonly Location[];
}

export function shownValues(): ShownValue[] {
  const inProduction = ({ places }: ShownValue): number =>
    Number(places.some((one) => environmentOf(one).isProduction));
  return data.values
    .map((value) => ({ value, places: value.places.filter((place) => passes(place, value.path)) }))
    .filter(({ places }) => places.length > 0)
    .sort((a, b) => inProduction(b) - inProduction(a));
}

export function valueTable(shown: readonly ShownValue[]): HTMLElement {
  const row = ({ value, places }: ShownValue): HTMLElement =>
    element(
      "tr",
      "",
      element("th", "", element("code", "", value.path)),
      element("td", "", changeOf(value)),
      element("td", "where", pathsOf(places), badges(places)),
    );
  return table("values", ["Value", "Change", "Where"], fill(element("tbody"), shown, row));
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

/** The value that most environments have is faint, so that the exceptions stand out. */
export function matrixTable(rows: PageMatrix["rows"]): HTMLElement {
  const all = data.matrix?.environments.map((environment, index) => ({ ...environment, index })) ?? [];
  const columns = productionFirst(all.filter(state.scope.takes));
  const row = ({ path, cells }: PageMatrix["rows"][number]): HTMLElement => {
    const [most, next] = groupsOf(cells, (cell) => cell).sort((a, b) => b.length - a.length);
    const usual = most && most.length > (next?.length ?? 0) ? most[0] : undefined;
    const cell = (text: number | null = null): HTMLElement =>
      element(
        "td",
        text === usual || text === null ? "usual" : "",
        text === null ? "(unset)" : element("code", "", marked(data.texts[text])),
      );
    return element(
      "tr",
      "",
      element("th", "", element("code", "", path)),
      columns.map(({ index }) => cell(cells[index])),
    );
  };
  const titles = columns.map(({ name, isProduction }) =>
    element("span", isProduction ? "badge production" : "badge", name),
  );
  return table("matrix", ["Value", ...titles], fill(element("tbody"), rows, row));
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
