import type { Value } from "../../data/index.js";
import type { Scope } from "../contract.js";
import type { Output } from "./output.js";
import type { Render } from "./render.js";

/** `level` counts from the block that overrides all others of its name. */
export type BlockBody = (render: Render, context: Context, output: Output, level: number) => void;

/** A compiled template. */
export interface Program {
  root(render: Render, context: Context, output: Output): void;
  readonly blocks: ReadonlyMap<string, BlockBody>;
}

/** What one template and those that it extends share: their top-level variables and their blocks. */
export class Context {
  /** The variables that an import gets. Most contexts never need this, or `blocks`. */
  exported: Set<string> | undefined = undefined;
  private blocks: Map<string, BlockBody[]> | undefined = undefined;

  constructor(
    private readonly render: Render,
    /** A template that is imported or included without context has none. */
    readonly scope?: Scope,
    readonly variables = new Map<string, Value>(),
  ) {}

  run(program: Program, output: Output): void {
    this.addBlocks(program);
    program.root(this.render, this, output);
  }

  addBlocks(program: Program): void {
    if (program.blocks.size === 0) return;
    this.blocks ??= new Map();
    for (const [name, body] of program.blocks) this.blocks.set(name, [...this.blocksNamed(name), body]);
  }

  /** The one that overrides the others comes first. */
  blocksNamed(name: string): BlockBody[] {
    return this.blocks?.get(name) ?? [];
  }

  publish(name: string, value: Value, exported: boolean): void {
    this.render.changes.keep(this.variables);
    this.variables.set(name, value);
    this.exported ??= new Set();
    if (exported && !name.startsWith("_")) this.exported.add(name);
    else this.exported.delete(name);
  }

  /** A copy for another template, with each of `names` that has a value by now. */
  derive(names: readonly string[], values: (Value | undefined)[]): Context {
    const variables = new Map<string, Value>();
    this.variables.forEach((value, name) => {
      variables.set(name, value);
    });
    values.forEach((value, index) => {
      if (value !== undefined) variables.set(names[index] as string, value);
    });
    return new Context(this.render, this.scope, variables);
  }

  /** This context for one scope of a template, which keeps the first copy that it gets of each name. */
  keepingCopies(): Context {
    const { scope } = this;
    if (!scope?.copies) return this;
    const kept = new Map<string, ReturnType<Scope["get"]>>();
    const get: Scope["get"] = (name) => (kept.has(name) ? kept : kept.set(name, scope.get(name))).get(name);
    return Object.create(this, { scope: { value: { get, names: () => scope.names() } } });
  }

  withBlocksOf(other: Context): this {
    this.blocks = other.blocks;
    return this;
  }
}
