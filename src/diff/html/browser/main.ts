import { causeList } from "./causes.js";
import { button, choice, element, labelled } from "./dom.js";
import { environmentList } from "./environments.js";
import { fileList, shownChanges } from "./files.js";
import { keyHelp, listenToKeys } from "./keys.js";
import { clearFilters, data, onChange, state, TABS, update } from "./state.js";
import { matrixTable, shownRows, shownValues, valueTable } from "./tables.js";

const search = labelled(element("input"), "Filter by path");
Object.assign(search, { type: "search", placeholder: "Filter by path", spellcheck: false });
search.addEventListener("input", () => update({ search: search.value }));

// The search box is never redrawn, so that typing goes on undisturbed.
const environments = element("div");
const causes = element("div");
const tabs = element("div", "group tabs");
const layouts = element("div", "group");
const content = element("div", "content");

function draw(): void {
  const focused = document.activeElement instanceof HTMLElement ? document.activeElement.dataset.key : undefined;
  const [changes, values, rows] = [shownChanges(), shownValues(), shownRows()];
  const views = {
    Diffs: {
      size: changes.length,
      total: data.changes.length,
      none: "No file changed.",
      draw: () => fileList(changes),
    },
    Values: {
      size: values.length,
      total: data.values.length,
      none: "No value changed in a YAML, JSON or TOML file.",
      draw: () => valueTable(values),
    },
    Matrix: {
      size: rows.length,
      total: data.matrix?.rows.length,
      none: data.matrix ? "No value differs between the environments." : "This page has no matrix.",
      draw: () => matrixTable(rows),
    },
  };
  const view = views[state.tab];
  if (search.value !== state.search) search.value = state.search;
  environments.replaceChildren(environmentList());
  causes.replaceChildren(causeList() ?? "");
  tabs.replaceChildren(
    ...TABS.map((tab) =>
      choice(
        tab,
        tab === state.tab,
        () => update({ tab }),
        tab,
        element("span", "count", views[tab].size.toLocaleString("en")),
      ),
    ),
  );
  layouts.hidden = state.tab !== "Diffs";
  layouts.replaceChildren(
    ...["Unified", "Side by side"].map((name, index) =>
      choice(name, state.sideBySide === (index === 1), () => update({ sideBySide: index === 1 }), name),
    ),
  );
  content.replaceChildren(view.size > 0 ? view.draw() : nothing(view.total ? undefined : view.none));
  if (focused) document.querySelector<HTMLElement>(`[data-key="${focused}"]`)?.focus({ preventScroll: true });
}

function nothing(reason: string | undefined): HTMLElement {
  const clear = button("plain", clearFilters, "Clear the filters");
  return element("p", "panel nothing", reason ?? ["No change passes the filters. ", clear]);
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

document.title = `${data.title} · agc`;
document.body.append(
  element(
    "header",
    "top",
    element("div", "", element("h1", "", data.title), element("p", "", data.subtitle)),
    labelled(button("plain theme", switchTheme, "◐"), "Switch between light and dark"),
  ),
  element("aside", "", element("h2", "", "Environments"), environments, keyHelp()),
  element(
    "main",
    "",
    data.warnings.map((warning) => element("p", "warning", warning)),
    causes,
    element("div", "toolbar", tabs, search, layouts),
    content,
  ),
);
onChange(draw);
listenToKeys(search);
draw();
