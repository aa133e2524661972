import type * as Toml from "smol-toml";
import { fail, LIMITS, overLimit, type Source, type Warn } from "../../diagnostics/index.js";
import type { ListNode, MapNode, Node, Pair, ScalarNode } from "../node.js";
import { pastedTextHint } from "../pasted-text.js";
import { isTomlDate } from "./scalars.js";

const GAP = /(?:[ \t\r\n]+|#[^\n]*)*/y;
const STRING = /"""(?:[^\\]|\\[\s\S])*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'/y;
const BARE_KEY = /[\w-]+/y;
/** A date and its time may have a space between them. */
const WORD = /\d{4}-\d\d-\d\d \d\d:[\w:.+-]+|[\w:.+-]+/y;

const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?$/;
const WITHOUT_SECONDS = /(?<=^|[Tt ])\d\d:\d\d(?!:)/;
/** Only a text with one of these can hold what the library takes and others do not. */
const DOUBTFUL = /[{\ufeff]|\\[ex]|\d\d:|\d{4}-/;

/** Fails unless an output is TOML, and warns of what the readers of TOML 1.0 refuse. */
export function checkToml(source: Source, warn?: Warn): void {
  checkSyntax(source);
  if (DOUBTFUL.test(source.text)) new TreeReader(source, warn).document();
}

function checkSyntax(source: Source): void {
  try {
    parse(source.text);
  } catch (error) {
    const { line, column, message } = error as Toml.TomlError;
    if (line === undefined) throw error;
    const place = { file: source.name, line, column, text: source.text.split(/\r?\n/)[line - 1] };
    if (message.includes("excessively nested")) overLimit("depth", place);
    fail(`invalid TOML: ${message.replace(/^Invalid TOML document: |\n[\s\S]*/g, "")}`, {
      place,
      hint: pastedTextHint(place),
    });
  }
}

/** The tree of a TOML text. A table that has a header stands at that, and has no end. */
export function parseToml(source: Source): MapNode {
  checkSyntax(source);
  return new TreeReader(source).document();
}

function parse(text: string): Record<string, unknown> {
  const toml = require("smol-toml") as typeof Toml;
  return toml.parse(text.replaceAll("\r\n", "\n"), { integersAsBigInt: true, maxDepth: LIMITS.depth });
}

type Table = MapNode & { readonly pairs: Pair[] };

/** The library keeps no order, spelling or position. This takes those from a text that the library has accepted. */
class TreeReader {
  private at = 0;
  private readonly children = new Map<Node, Map<string, Node>>();

  constructor(
    private readonly source: Source,
    private readonly warn?: Warn,
  ) {}

  document(): MapNode {
    const root = newTable(0);
    let table = root;
    if (this.take(/\ufeff/y)) this.doubt("a byte-order mark", 0);
    while (this.next() !== "") {
      if (this.next() === "[") table = this.header(root);
      else this.assignment(table, 0);
    }
    return root;
  }

  private header(root: Table): Table {
    const { at } = this;
    const brackets = this.source.text.startsWith("[[", at) ? 2 : 1;
    this.at += brackets;
    const [holder, key] = this.path(root, 0);
    this.at += brackets;
    if (brackets === 1) return this.table(holder, key);
    const list = this.child(holder, key, () => ({ kind: "list", at, items: [] })) as ListNode;
    const table = newTable(at);
    (list.items as Node[]).push(table);
    return table;
  }

  private assignment(table: Table, depth: number): void {
    const [holder, key, inner] = this.path(table, depth);
    this.at += "=".length;
    this.child(holder, key, () => this.value(inner));
  }

  /** Follows a dotted key up to its last part. */
  private path(from: Table, outer: number): [holder: Table, key: ScalarNode, depth: number] {
    let holder = from;
    for (let depth = outer + 1; ; depth++) {
      const key = this.scalar(BARE_KEY, "quoted");
      if (depth > LIMITS.depth) overLimit("depth", this.source.place(key.at));
      if (this.next() !== ".") return [holder, key, depth];
      this.at++;
      holder = this.table(holder, key);
    }
  }

  /** Of a list of tables, a key means the last. */
  private table(holder: Table, key: ScalarNode): Table {
    const node = this.child(holder, key, () => newTable(key.at));
    return (node.kind === "list" ? node.items.at(-1) : node) as Table;
  }

  private child(holder: Table, key: ScalarNode, make: () => Node): Node {
    const children = this.children.get(holder) ?? new Map<string, Node>();
    this.children.set(holder, children);
    const known = children.get(key.text);
    if (known) return known;
    const value = make();
    children.set(key.text, value);
    holder.pairs.push({ key, value });
    return value;
  }

  private value(depth: number): Node {
    const opening = this.next();
    if (opening !== "[" && opening !== "{") return this.scalar(WORD, "toml");
    const table = newTable(this.at++);
    const items: Node[] = [];
    const next = (): string => {
      if (opening === "{" && this.isAt(/[ \t]*(?:[\r\n#]|,[ \t]*\})/y))
        this.doubt("a line break or a last comma in `{ }`", this.at);
      return this.next();
    };
    while (next() !== (opening === "[" ? "]" : "}")) {
      if (opening === "[") items.push(this.value(depth + 1));
      else this.assignment(table, depth);
      if (next() === ",") this.at++;
    }
    const end = ++this.at;
    return opening === "[" ? { kind: "list", at: table.at, end, items } : { ...table, end };
  }

  private scalar(bare: RegExp, style: ScalarNode["style"]): ScalarNode {
    const isString = /["']/.test(this.next());
    const { at } = this;
    const written = this.take(isString ? STRING : bare);
    if (written === "") fail("invalid TOML", { place: this.source.place(at) });
    if (style === "toml" && /^\d+[-:]/.test(written)) this.checkDate(written, at);
    if (written[0] === '"' && /(?<!\\)(?:\\\\)*\\[ex]/.test(written)) this.doubt("the escape `\\e` or `\\x`", at);
    if (!isString) return { kind: "scalar", at, end: this.at, text: written, style };
    const text = /\\|^(?:"""|''')/.test(written) ? (parse(`text=${written}`).text as string) : written.slice(1, -1);
    return { kind: "scalar", at, end: this.at, text, style: "quoted" };
  }

  /** The library lets JavaScript make a date of nearly anything. */
  private checkDate(written: string, at: number): void {
    const full = written.replace(WITHOUT_SECONDS, "$&:00");
    if (!isTomlDate(full) && !TIME.test(full)) {
      fail("invalid TOML: there is no such date or time", { place: this.source.place(at) });
    }
    if (full !== written) this.doubt("a time without seconds", at);
  }

  private doubt(what: string, at: number): void {
    this.warn?.(`TOML that the readers of version 1.0 refuse: ${what}`, {
      place: this.source.place(at),
      hint: "`to_toml` writes what every reader takes",
    });
  }

  private isAt(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.source.text);
  }

  /** Skips to the next character that counts, and gives it. */
  private next(): string {
    this.take(GAP);
    return this.source.text.charAt(this.at);
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source.text)?.[0] ?? "";
    this.at += found.length;
    return found;
  }
}

function newTable(at: number): Table {
  return { kind: "map", at, pairs: [] };
}
