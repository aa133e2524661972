// Jinja2's scoping, which is settled when a template is compiled. It replaces nunjucks' Frame, in which a `set`
// inside a loop changes the variable outside it.

import nodes from "nunjucks/src/nodes.js";
import type { Node } from "../syntax/nodes.js";
import * as ast from "../syntax/nodes.js";

export interface Variable {
  /** The code for where it is kept, if this template ever sets it. */
  readonly slot?: string;
  /** While it is not set, the name is looked up in the context. */
  readonly fallsBack: boolean;
  /** The `id` of the scope that does so: the outermost that names it. */
  readonly lookedUpIn: string;
}

/** For each kind of node that opens a scope, the fields that still belong to the scope round it. */
const OUTER_FIELDS: Record<string, string[]> = {
  Loop: ["source"],
  With: ["values"],
  SetBlock: ["target"],
  FilterBlock: ["value"],
  MacroLiteral: [],
  NamedBlock: [],
  Autoescape: [],
};

/** One scope. At run time its variables are the items of an array named `id`, made anew each time it is entered. */
export class Frame {
  /** The code for the first value of each item. */
  readonly initial: string[] = [];
  /** How many `if`s deep in this scope the compiler is. */
  conditions = 0;
  /** Whether `break` and `continue` have a loop to leave. */
  inLoop: boolean;
  /** Whether its output is dropped once the template has extended another. */
  yieldsToParent: boolean;
  /** In a loop's own scope: the variable that says how often it is sure to be run through. */
  sureRuns: string | undefined;
  private readonly variables = new Map<string, Variable>();

  constructor(
    readonly id: string,
    private readonly outer?: Frame,
  ) {
    this.inLoop = outer?.inLoop ?? false;
    this.yieldsToParent = outer?.yieldsToParent ?? false;
  }

  find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.outer?.find(name);
  }

  /** The slot of each variable that can be seen from here. */
  slots(): Map<string, string> {
    const slots = this.outer?.slots() ?? new Map<string, string>();
    for (const [name, { slot }] of this.variables) if (slot) slots.set(name, slot);
    return slots;
  }

  /** Declares a variable that has a value from the start, and hides any other of its name. */
  declare(name: string, initial = "undefined", fallsBack = false, lookedUpIn = this.id): void {
    this.variables.set(name, { slot: `${this.id}[${this.initial.push(initial) - 1}]`, fallsBack, lookedUpIn });
  }

  declareTargets(target: Node): void {
    if (target instanceof ast.Target) this.declare(target.name);
    else ast.forEachChild(target, (child) => this.declareTargets(child));
  }

  /** Finds the names that `node` reads and sets in this scope. */
  findNames(node: Node, conditional = false): void {
    if (node instanceof nodes.Literal) return;
    if (node instanceof nodes.Symbol) {
      if (!this.find(node.value)) this.variables.set(node.value, { fallsBack: true, lookedUpIn: this.id });
    } else if (node instanceof nodes.NodeList) {
      const { children } = node;
      for (let index = 0; index < children.length; index++) this.findNames(children[index] as Node, conditional);
    } else if (node instanceof ast.Target) this.declareSet(node.name, conditional);
    else {
      const inCondition = conditional || node instanceof nodes.If;
      ast.forEachChild(node, (child) => this.findNames(child, inCondition), OUTER_FIELDS[node.typename]);
    }
  }

  /** A variable starts as the one that it hides. One that is surely set before this scope reads it starts undefined. */
  private declareSet(name: string, conditional: boolean): void {
    if (this.variables.get(name)?.slot) return;
    const hidden = this.find(name);
    this.declare(name, hidden?.slot, hidden?.fallsBack ?? conditional, hidden?.lookedUpIn);
  }
}

/** Whether the first thing that `body` does with `name` is to read it. That is what brings `loop` or `caller` about. */
export function reads(body: Node, name: string): boolean {
  const first = firstOf(body, (node) => {
    if (node instanceof nodes.Symbol) return node.value === name;
    return node instanceof ast.NamedBlock ? "skip" : node instanceof ast.Target && node.name === name;
  });
  return first instanceof nodes.Symbol;
}

/** The first node at or under `node` that `matches`, which may also say to skip what is under a node. */
export function firstOf(node: Node, matches: (node: Node) => boolean | "skip"): Node | undefined {
  const verdict = matches(node);
  if (verdict) return verdict === true ? node : undefined;
  let found: Node | undefined;
  ast.forEachChild(node, (child) => {
    found ??= firstOf(child, matches);
  });
  return found;
}
