// Makes a render's `Trace`. Only code that was compiled for tracing calls this, so none of it runs in a build.

import { Opaque, type Value } from "../../data/index.js";
import type { Host } from "../callable.js";
import type { Part, Piece, Setting, TemplateFile, Trace } from "../contract.js";
import { placeOf, type Site } from "../site.js";
import { Invokable, Lazy, Undefined } from "../special-values.js";
import type { Binding, Choice, Guard, Read, Use } from "../trace.js";
import type { Changes } from "./changes.js";
import { realigned, textOf } from "./realign.js";

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** An argument of a call. It is `plain` if it is only a name or a chain. */
interface Argument {
  readonly value: Value;
  readonly reads: readonly Read[];
  readonly plain: boolean;
}

/** What a tracer needs of its render. */
interface Reader {
  readonly changes: Changes;
  readonly setting: Setting;
  readonly site: Site;
  readonly reads: Read[];
}

export class Tracer {
  readonly trace: Trace & { parts: readonly Part[]; readonly reads: Read[]; readonly choices: Choice[] };
  within: Guard | undefined = undefined;
  /** The filters that have run since anything was printed. */
  readonly filters: string[] = [];
  /** Each name that has been set, with the values that it has had. An inner scope's hide no others here. */
  private readonly bindings = new Map<string, Map<Value, Binding>>();
  private readonly arguments: Argument[] = [];
  /** The pieces of each text that a macro or a block has given, and those that were given last. */
  private readonly captures = new Map<string, readonly Piece[]>();
  private lastCapture: readonly Piece[] = [];

  constructor(
    private readonly render: Reader,
    file: TemplateFile,
  ) {
    this.trace = { file, scope: render.setting.scope, parts: [], reads: [], choices: [] };
  }

  /** The same host, with each use of it noted. */
  watched(host: Host): Host {
    const noted = <Result extends string | undefined>(use: Use, name: string, result: Result): Result => {
      this.loaded(this.render.site, use, name, result);
      return result;
    };
    return {
      ...host,
      getenv: (name) => noted("variable", name, host.getenv(name)),
      readFile: (name, from) =>
        noted("file", this.render.setting.locate?.(name, from) ?? name, host.readFile(name, from)),
      readOutput: (path) => noted("output", path, host.readOutput(path)),
    };
  }

  loaded({ file, at }: Site, use: Use, name: string, text?: string): void {
    const { scope } = this.trace;
    this.add({ from: file.source, at, use, path: [name], value: text ?? null, links: [], scope, local: false });
  }

  /** `links` has what each step of `path` gave, and `value` is what the last came to. */
  read(site: Site, use: Use, path: Read["path"], links: (Value | Lazy)[], value: Value | Lazy, local: boolean): void {
    if (value instanceof Invokable) return;
    const found = links.filter((link) => !(link instanceof Undefined));
    const missing = use === "missing" || value instanceof Undefined;
    this.add({
      from: site.file.source,
      at: site.at,
      use: missing ? "missing" : use,
      path,
      value: missing || value instanceof Lazy ? null : value,
      changed: this.render.changes.willUndo(value),
      links: found,
      scope: this.trace.scope,
      local,
      binding: local ? this.bindingOf(path, links) : undefined,
    });
  }

  /** Takes note that a `set`, `for` or `with` has given a name, or an attribute of a namespace, a value. */
  bound(site: Site, name: string, value: Value, reads: readonly Read[], item?: Value): void {
    const byValue = this.bindings.get(name) ?? new Map<Value, Binding>();
    this.bindings.set(name, byValue.set(value, { place: () => placeOf(site), reads, item, within: this.within }));
  }

  argument(readFrom: number, value: Value, plain: boolean): Value {
    this.arguments.push({ value, reads: this.render.reads.slice(readFrom), plain });
    return value;
  }

  /** Binds a macro's parameters to the arguments that were noted last: one for each of `labels`. */
  calling(site: Site, labels: readonly (number | string)[], callee: Value): void {
    const given = this.arguments.splice(this.arguments.length - labels.length);
    const names = callee instanceof Invokable ? callee.attribute("arguments") : undefined;
    if (!Array.isArray(names)) return;
    given.forEach(({ value, reads, plain }, index) => {
      const label = labels[index];
      const name = typeof label === "number" ? names[label] : label;
      const last: Writable<Read> | undefined = reads.at(-1);
      if (plain && last?.use === "whole" && last.value === value) last.use = "itself";
      if (typeof name === "string") this.bound(site, name, value, reads);
    });
  }

  choose(kind: Choice["kind"], { file, at }: Site, readFrom: number, taken: Choice["taken"]): Writable<Choice> {
    const choice = {
      kind,
      from: file.source,
      at,
      taken,
      reads: this.render.reads.slice(readFrom),
      within: this.within,
    };
    if (kind === "if" || kind === "test") for (const read of choice.reads as Writable<Read>[]) read.tested = true;
    this.trace.choices.push(choice);
    return choice;
  }

  /** A condition within an expression. */
  test(kind: Choice["kind"], site: Site, readFrom: number, holds: boolean): boolean {
    this.choose(kind, site, readFrom, holds);
    return holds;
  }

  /** Goes into a branch of an `if`. Generated code puts `within` back after it, as after a loop. */
  branch(site: Site, readFrom: number, holds: boolean): boolean {
    this.within = { choice: this.choose("if", site, readFrom, holds) };
    return holds;
  }

  /** Goes into a turn of a loop, or with no `index` into its `else`. */
  turn(loop: Writable<Choice>, index?: number): void {
    if (index !== undefined) loop.taken = index + 1;
    this.within = { choice: loop, turn: index };
  }

  captured(pieces: readonly Piece[]): string {
    const text = textOf(pieces);
    this.captures.set(text, pieces);
    this.lastCapture = pieces;
    return text;
  }

  /** The pieces of a printed text, if it is what a macro or a block gave, or that with other white space. */
  partsOf(printed: Piece): readonly Piece[] | undefined {
    const last = this.lastCapture;
    if (this.captures.size === 0) return undefined;
    this.lastCapture = [];
    const named = printed.reads?.find(({ local, value }) => local && this.captures.has(value as string));
    return realigned(last, printed) ?? (named && realigned(this.captures.get(named.value as string) ?? [], printed));
  }

  private add(read: Read): void {
    this.render.reads.push(read);
    this.trace.reads.push(read);
  }

  /** What a namespace or an imported template holds was set under its own name. */
  private bindingOf([name, key]: Read["path"], [start, next]: (Value | Lazy)[]): Binding | undefined {
    const inner = start instanceof Opaque ? this.bindings.get(key as string)?.get(next as Value) : undefined;
    return inner ?? this.bindings.get(name)?.get(start as Value);
  }
}
