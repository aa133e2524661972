import { bare, DEFAULT_RULES, toText } from "../../data/index.js";
import { type Locator, lastAtOrBefore, type Place, Source } from "../../diagnostics/index.js";
import type { Cell } from "../../values/index.js";
import type { ChartContents } from "./chart.js";

/** A line up to the end of its key, with its indentation. Any other line is its own stem. */
const stemOf = (line: string): string => /^[ -]*[^\s:{]+:(?=\s|$)/.exec(line)?.[0] ?? line.trimEnd();
const BRINGS_LINES = /\{\{.*\b(?:include|template|tpl|toYaml|toJson|n?indent)\b/;

/**
 * Places in a chart for what helm printed. helm names only the file of each document, so the line is a best guess:
 * the next one that has the same key at the same depth, or else the next action that brings whole lines.
 */
export class ChartLines implements Locator {
  private readonly output: Source;
  private places: (Place | undefined)[] | undefined;

  constructor(
    text: string,
    private readonly contents: ChartContents,
    /** What helm was given, as YAML. */
    readonly values: string,
  ) {
    this.output = new Source("", text);
  }

  place(offset: number): Place {
    this.places ??= this.align();
    return this.places[(this.output.place(offset).line ?? 1) - 1] ?? { file: this.contents.chart.path };
  }

  /** Whether helm printed a text as it is, starting on the line of this offset. */
  lineHolds(offset: number, text: string): boolean {
    const all = this.output.text;
    const lineEnd = all.indexOf("\n", offset);
    return all
      .slice(all.lastIndexOf("\n", offset) + 1, (lineEnd < 0 ? all.length : lineEnd) + text.length - 1)
      .includes(text);
  }

  /** The scalars among the `values` given to helm that went into a scalar of its output, as far as that can be told. */
  givenFor(scalar: Cell, values: Cell): Cell[] {
    const text = textOf(scalar);
    const line = this.place(scalar.draft.origin.at).text ?? "";
    const named = Array.from(line.matchAll(/\.Values\.([\w.]+)/g), ([, path = ""]) =>
      path.split(".").reduce((cell: Cell | undefined, key) => cell?.child(key), values),
    ).filter((cell) => cell !== undefined && cell.all().length === 0) as Cell[];
    if (named.length > 0) return named;
    const equal = (text !== "" && scalarsByText(values).get(text)) || [];
    // A short value such as `1` or `true` stands in many places by chance.
    return equal.filter((cell) => cell.path.at(-1) === scalar.path.at(-1) || (equal.length === 1 && text.length > 5));
  }

  private align(): (Place | undefined)[] {
    let file: TemplateLines | undefined;
    return this.output.text.split(/\r\n?|\n/).map((line) => {
      const name = /^# Source: (.+)/.exec(line)?.[1];
      if (name === undefined) return file?.next(line);
      const source = this.contents.named(name);
      file = source && new TemplateLines(source);
      return undefined;
    });
  }
}

/** Follows one template of a chart while the lines that it printed go by. */
class TemplateLines {
  private readonly starts: number[] = [];
  private readonly byStem = new Map<string, number[]>();
  private readonly bringing: number[] = [];
  private current = -1;

  constructor(private readonly source: Source) {
    for (const { 0: line, index } of source.text.matchAll(/^.*/gm)) {
      const number = this.starts.push(index + Math.max(line.search(/\S/), 0)) - 1;
      const known = this.byStem.get(stemOf(line)) ?? [];
      this.byStem.set(stemOf(line), known);
      known.push(number);
      if (BRINGS_LINES.test(line)) this.bringing.push(number);
    }
  }

  next(printed: string): Place {
    const same = printed.trim() === "" ? undefined : this.byStem.get(stemOf(printed));
    // After the last such line a loop has begun again.
    if (same) this.current = firstAfter(same, this.current) ?? (same.at(-1) as number);
    const line = same ? this.current : (firstAfter(this.bringing, this.current - 1) ?? this.current);
    return this.source.place(this.starts[line] ?? 0);
  }
}

function firstAfter(ascending: readonly number[], number: number): number | undefined {
  const index = lastAtOrBefore(ascending, number);
  return (ascending[index] ?? -Infinity) > number ? ascending[index] : ascending[index + 1];
}

const SCALARS = new WeakMap<Cell, Map<string, Cell[]>>();

function scalarsByText(values: Cell): Map<string, Cell[]> {
  let byText = SCALARS.get(values);
  if (!byText) {
    byText = new Map();
    for (const cell of scalarsIn(values)) {
      const same = byText.get(textOf(cell)) ?? [];
      byText.set(textOf(cell), same);
      same.push(cell);
    }
    SCALARS.set(values, byText);
  }
  return byText;
}

function scalarsIn(cell: Cell): Cell[] {
  const value = bare(cell.force());
  return Array.isArray(value) || value instanceof Map ? cell.all().flatMap(scalarsIn) : [cell];
}

function textOf(cell: Cell): string {
  return toText(cell.force(), DEFAULT_RULES);
}
