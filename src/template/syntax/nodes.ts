// The kinds of node that Jinja2 has and nunjucks lacks. A node's `colno` is its offset in the file.

import nodes from "nunjucks/src/nodes.js";
import type { Float } from "../../data/index.js";
import type { OwnLine } from "./tokens.js";

export type Node = nodes.Node;

type Kind<Fields> = new (at: number, fields: Fields) => Node & Readonly<Fields>;
/** The type of the nodes of one kind. */
export type Of<Class extends new (...args: never[]) => Node> = InstanceType<Class>;

/** Fields are given in the order in which they are evaluated, which is the order that scoping goes by. */
function kind<Fields extends object>(typename: string): Kind<Fields> {
  // nunjucks' own constructor passes `arguments` through four functions, and so is left out.
  function Made(this: Record<string, unknown>, at: number, fields: Fields): void {
    this.lineno = 0;
    this.colno = at;
    this.fields = Object.keys(fields);
    Object.assign(this, fields);
  }
  Made.prototype = Object.create(nodes.Node.prototype, { typename: { value: typename } });
  return Made as unknown as Kind<Fields>;
}

/** `.name` or `[key]`, which ends at the offset `end`. */
export const Step = kind<{ key: Node; dotted: boolean; end: number }>("Step");
/** `a.b[c].d`. */
export const Chain = kind<{ base: Node; steps: Of<typeof Step>[] }>("Chain");
export const Slice = kind<{ target: Node; bounds: Node[] }>("Slice");
/** A number that JavaScript has no literal for. */
export const Constant = kind<{ value: bigint | Float }>("Constant");
export const Tuple = kind<{ children: Node[] }>("Tuple");
export const MapLiteral = kind<{ entries: Node[] }>("MapLiteral");
export const Unary = kind<{ operator: string; target: Node }>("Unary");
export const Binary = kind<{ operator: string; left: Node; right: Node }>("Binary");
export const Joined = kind<{ children: Node[] }>("Joined");
/** `a < b <= c`, where each link is an operator and its right side. */
export const Comparison = kind<{ first: Node; links: Of<typeof Unary>[] }>("Comparison");
export const Keyword = kind<{ name: string; value: Node }>("Keyword");

export interface Arguments {
  readonly positional: Node[];
  readonly keywords: Of<typeof Keyword>[];
  /** `*list` and `**map`. */
  spread?: Node;
  keywordSpread?: Node;
}
export const Call = kind<{ callee: Node } & Arguments>("Call");
/** A filter or a test. Its value is the first of `positional`. */
export const Applied = kind<{ role: "filter" | "test"; name: string } & Arguments>("Applied");
/** The text of a `filter` or `set` block, as the value of its first filter. */
export const Captured = kind<object>("Captured");

/** A name that is being set. */
export const Target = kind<{ name: string }>("Target");
export const AttributeTarget = kind<{ owner: Node; name: string }>("AttributeTarget");
export const Unpacking = kind<{ targets: Node[] }>("Unpacking");

export const Assign = kind<{ value: Node; target: Node }>("Assign");
export const SetBlock = kind<{ body: Node; value: Node; target: Node }>("SetBlock");
export const FilterBlock = kind<{ body: Node; value: Node }>("FilterBlock");
export const With = kind<{ values: Node[]; targets: Node[]; body: Node }>("With");
export const Autoescape = kind<{ value: Node; body: Node }>("Autoescape");
export const Do = kind<{ value: Node }>("Do");
export const Jump = kind<{ keyword: string }>("Jump");
export const Loop = kind<{ source: Node; target: Node; test?: Node; body: Node; otherwise?: Node; recursive: boolean }>(
  "Loop",
);

export const Parameter = kind<{ target: Of<typeof Target>; fallback?: Node }>("Parameter");
/** A macro as a value. The body of a `call` block is one with no name. */
export const MacroLiteral = kind<{ name: string | null; parameters: Of<typeof Parameter>[]; body: Node }>(
  "MacroLiteral",
);
export const NamedBlock = kind<{ name: string; scoped: boolean; required: boolean; body: Node }>("NamedBlock");
export const CallBlock = kind<{ call: Node }>("CallBlock");

export const Inclusion = kind<{
  template: Node;
  values: Of<typeof Keyword>[];
  ignoreMissing: boolean;
  withContext: boolean;
  ownLine?: OwnLine;
}>("Inclusion");
/** What an import sets: one of the template's names, or with no name the template itself. */
export const ImportedName = kind<{ name?: string; target: Of<typeof Target> }>("ImportedName");
export const Importing = kind<{ template: Node; names: Of<typeof ImportedName>[]; withContext: boolean }>("Importing");

export function forEachChild(node: Node, visit: (child: Node) => void, fields: readonly string[] = node.fields): void {
  for (let index = 0; index < fields.length; index++) {
    const value: unknown = node[fields[index] as keyof Node];
    if (Array.isArray(value)) for (let at = 0; at < value.length; at++) visit(value[at]);
    else if (value instanceof nodes.Node) visit(value);
  }
}
