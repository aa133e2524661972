import { AgcError, LIMITS, overLimit } from "../../../diagnostics/index.js";
import { compare } from "../../compare.js";
import { isUnquotedKey } from "../../keys.js";
import { bare, isTuple, Spelled, type Value, type ValueMap } from "../../value.js";
import { Timestamp } from "../scalars-1.1.js";
import { untag, writeYaml } from "../write.js";
import { Page } from "./page.js";
import { LINE_BREAK, type TextOptions, writeText } from "./text.js";

/** The arguments of `yaml.dump`, with its defaults. */
export interface PyYamlOptions extends TextOptions {
  readonly indent?: number;
  readonly width?: number;
  readonly sortKeys?: boolean;
  /** Which lists and maps go in brackets. `leaves` are those that hold only scalars. */
  readonly flow?: "none" | "leaves" | "all";
  readonly explicitStart?: boolean;
  readonly explicitEnd?: boolean;
}

/** Where a node stands. */
interface Context {
  /** The indentation of the list or map around it. The root has none. */
  readonly indent: number | undefined;
  readonly inFlow: boolean;
  readonly role: "item" | "simple key" | "in map";
  readonly depth: number;
}

type Collection = Value[] | ValueMap;
type Entry = [key: Value, value: Value];

const LONGEST_SIMPLE_KEY = 128;

/** The bytes of PyYAML's `yaml.dump`. */
export function writePyYaml(value: Value, options: PyYamlOptions = {}): string {
  return new PyYamlWriter(options).document(value);
}

class PyYamlWriter {
  private readonly page: Page;
  private readonly step: number;
  private readonly anchors = new Map<Value, string>();
  private readonly written = new Set<Value>();
  private endsUnquoted = false;

  constructor(private readonly options: PyYamlOptions) {
    const { indent = 2, width = 80, libyaml } = options;
    this.step = indent > 1 && indent < 10 ? indent : 2;
    this.page = new Page(width < 0 && libyaml ? Infinity : width > this.step * 2 ? width : 80);
  }

  document(value: Value): string {
    const { page, options } = this;
    if (!options.asWritten) this.findRepeats(value, new Set(), 0);
    if (options.explicitStart) page.word("---");
    this.node(value, { indent: undefined, inFlow: false, role: "item", depth: 0 });
    page.moveTo(0);
    const open = this.endsUnquoted && !options.libyaml && !isCollection(untag(value)[1]);
    return options.explicitEnd || open ? `${page.text}...\n` : page.text;
  }

  /** Names each list, map or date that occurs again, in the order in which they do. */
  private findRepeats(value: Value, seen: Set<Value>, depth: number): void {
    if (depth > LIMITS.depth) overLimit("depth");
    const inner = bare(value);
    if (!(isCollection(inner) || inner instanceof Timestamp) || (isTuple(inner) && inner.length === 0)) return;
    if (seen.has(inner)) {
      if (!this.anchors.has(inner)) this.anchors.set(inner, `id${String(this.anchors.size + 1).padStart(3, "0")}`);
      return;
    }
    seen.add(inner);
    if (inner instanceof Timestamp) return;
    for (const child of inner instanceof Map ? this.entries(inner).flat() : inner)
      this.findRepeats(child, seen, depth + 1);
  }

  private entries(map: ValueMap): Entry[] {
    const entries = this.options.sortKeys === false ? [...map] : sortedIfPossible([...map]);
    return entries.map(([key, item]) => [isUnquotedKey(map, key) ? new Spelled(`${key}`, `${key}`) : key, item]);
  }

  private node(value: Value, context: Context): void {
    if (context.depth > LIMITS.depth) overLimit("depth");
    const { page, options } = this;
    const identity = bare(value);
    const anchor = this.anchors.get(identity);
    if (anchor) {
      const isAlias = this.written.has(identity);
      page.word((isAlias ? "*" : "&") + anchor);
      if (isAlias) return;
      this.written.add(identity);
    }
    const [tag, inner] = untag(value);
    if (tag) page.word(tag);
    else if (isTuple(inner) && !options.libyaml) page.word("!!python/tuple");

    if (!isCollection(inner)) this.scalar(inner, context);
    else if (context.inFlow || this.goesInBrackets(inner)) this.flow(inner, context);
    else this.block(inner, context);
  }

  private scalar(value: Value, { indent = 0, inFlow, role }: Context): void {
    if (typeof value === "string") {
      const spot = { indent: role === "simple key" ? undefined : indent + this.step, inFlow };
      this.endsUnquoted = writeText(this.page, value, spot, this.options);
    } else {
      this.page.word(writeYaml(value, { finalNewline: false }));
      this.endsUnquoted = true;
    }
  }

  private goesInBrackets(value: Collection): boolean {
    const { flow = "none" } = this.options;
    if (flow === "all" || (value instanceof Map ? value.size : value.length) === 0) return true;
    const children = (): Value[] => (value instanceof Map ? [...value.keys(), ...value.values()] : value);
    return flow === "leaves" && !children().some((child) => isCollection(untag(child)[1]));
  }

  private block(value: Collection, outer: Context): void {
    const { page } = this;
    const flush = Array.isArray(value) && outer.role === "in map" && !page.atLineStart;
    const indent = outer.indent === undefined ? 0 : outer.indent + (flush ? 0 : this.step);
    const context = { indent, inFlow: false, role: "item", depth: outer.depth + 1 } as const;
    for (const child of value instanceof Map ? this.entries(value) : value) {
      page.moveTo(indent);
      if (value instanceof Map) this.pair(child as Entry, context);
      else {
        page.bullet("-");
        this.node(child, context);
      }
    }
  }

  private flow(value: Collection, outer: Context): void {
    const { page } = this;
    const indent = (outer.indent ?? 0) + this.step;
    const context = { indent, inFlow: true, role: "item", depth: outer.depth + 1 } as const;
    page.bracket(value instanceof Map ? "{" : "[");
    (value instanceof Map ? this.entries(value) : value).forEach((child, index) => {
      if (index > 0) page.put(",");
      if (page.isFull) page.moveTo(indent);
      if (value instanceof Map) this.pair(child as Entry, context);
      else this.node(child, context);
    });
    page.put(value instanceof Map ? "}" : "]");
  }

  private pair([key, value]: Entry, context: Context & { indent: number }): void {
    const { page } = this;
    const inMap: Context = { ...context, role: "in map" };
    if (this.isSimpleKey(bare(key))) {
      this.node(key, { ...context, role: "simple key" });
      page.put(":");
    } else {
      page.bullet("?");
      this.node(key, inMap);
      if (!context.inFlow || page.isFull) page.moveTo(context.indent);
      page.bullet(":");
    }
    this.node(value, inMap);
  }

  private isSimpleKey(key: Value): boolean {
    if (typeof key !== "string") return !Array.isArray(key) || key.length === 0;
    if (LINE_BREAK.test(key)) return false;
    if (this.options.libyaml) return !key.includes("\r") && Buffer.byteLength(key) <= LONGEST_SIMPLE_KEY;
    // Python's emitter counts the tag too, though it does not write it.
    return key !== "" && [...key].length + "!!str".length < LONGEST_SIMPLE_KEY;
  }
}

function isCollection(value: Value): value is Collection {
  return Array.isArray(value) || value instanceof Map;
}

/** PyYAML leaves keys of unlike kinds as they come. */
function sortedIfPossible(entries: Entry[]): Entry[] {
  try {
    return entries.toSorted(([a], [b]) => compare(a, b));
  } catch (error) {
    if (error instanceof AgcError) return entries;
    throw error;
  }
}
