import { type Value, Wrapped } from "../../data/index.js";
import type { Filling, Hole, Part } from "../contract.js";
import { Markup } from "../special-values.js";
import { indentHole, isPiece, pieceAt } from "./pieces.js";
import type { Render } from "./render.js";

/** Text that a values file reads as YAML. A hole in it may have failed, so the text is made only if it is needed. */
export class YamlText extends Wrapped {
  private text: string | undefined;

  constructor(
    readonly parts: readonly Part[],
    private readonly makeText: () => string,
    readonly written?: Filling["written"],
  ) {
    super();
  }

  get value(): string {
    this.text ??= this.makeText();
    return this.text;
  }
}

/** The result of a filter whose signature has `yaml`, in a values file. */
export function markedAsYaml(
  render: Render,
  when: "always" | "as-its-value",
  value: Value,
  filter: (value: Value) => Value,
): Value {
  const textOf = (given: Value) => render.text(filter(given));
  if (when === "as-its-value") {
    if (value instanceof YamlText) {
      const parts = indented(render, value.parts, textOf);
      return new YamlText(parts, () => textOf(value.value), value.written && "indented");
    }
    if (!(value instanceof Markup) || value.escaped) return filter(value);
  }
  const result = filter(value);
  if (result instanceof Markup) return result;
  const text = render.text(result);
  return new YamlText([pieceAt(render.site, text)], () => text, "bare");
}

/** What a filter puts before each line but the first. */
export function marginOf(indent: (text: string) => string): string {
  return /.*(?=b$)/.exec(indent("a\nb"))?.[0] ?? "";
}

/** Indents text with a mark for each hole, and puts the holes back. */
function indented(render: Render, parts: readonly Part[], indent: (text: string) => string): Part[] {
  let mark = "\u{10fffd}";
  const allText = parts.map((part) => (isPiece(part) ? part.text : "")).join("");
  while (allText.includes(mark)) mark += "\u{10fffc}";
  const margin = marginOf(indent);
  const holes = parts.filter((part): part is Hole => !isPiece(part));
  const texts = indent(parts.map((part) => (isPiece(part) ? part.text : mark)).join("")).split(mark);
  return texts.flatMap((text, index) => {
    const hole = holes[index];
    return [...(text ? [pieceAt(render.site, text)] : []), ...(hole ? [indentHole(hole, margin)] : [])];
  });
}
