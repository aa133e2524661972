import type { PageOutput, StoredNote } from "../model.js";
import { element } from "./dom.js";
import { data, environmentOf } from "./state.js";

/** Why a line of an output is what it is. `key` is `-` or `+` and its number. */
export function explanation(output: PageOutput, key: string): HTMLElement {
  const { name } = environmentOf(output);
  const notes = output.why[key];
  const title = `${key.startsWith("-") ? "Old line" : "Line"} ${key.slice(1)} of ${output.path} in ${name}`;
  return element("div", "explanation", element("h4", "", title), notes ? list(notes) : fallback(output, key));
}

function list(notes: readonly number[]): HTMLElement {
  return element(
    "ul",
    "",
    notes.map((index) => item(data.notes[index] as StoredNote)),
  );
}

function item({ lead, name, value, address, text, remark, edited, below }: StoredNote): HTMLElement {
  const parts = [
    lead && element("span", "lead", lead),
    name && element("code", "name", name),
    value !== undefined && element("code", "value", `= ${value}`),
    address && element("span", "address", address),
    text && element("code", "source", text),
    remark && element("span", "lead", `(${remark})`),
    edited && element("span", "badge edited", "edited"),
  ];
  return element("li", "", element("div", "note", parts), below.length > 0 && list(below));
}

function fallback(output: PageOutput, key: string): HTMLElement {
  const causes = output.causes.flatMap((index) => data.causes[index] ?? []);
  return element(
    "div",
    "",
    element("p", "lead", "This page has no trace of the line."),
    causes.map(({ address, summary }) =>
      element(
        "div",
        "note",
        element("span", "lead", "The file changed by"),
        element("span", "address", address ?? "what was not traced:"),
        element("code", "source", summary),
      ),
    ),
    key.startsWith("+") &&
      element(
        "p",
        "lead",
        "In the project, ",
        element("code", "", "agc explain --file"),
        " explains any line that the sources give.",
      ),
  );
}
