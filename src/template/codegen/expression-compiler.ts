// Generated code has the render as `r`, the context as `c`, the sites as `s`, and what runtime/index.ts exports.
// Text from a template gets into it only as a string literal.

import compiler from "nunjucks/src/compiler.js";
import nodes from "nunjucks/src/nodes.js";
import type { TemplateFile } from "../contract.js";
import type { AppliedSite, ChainSite, Library } from "../runtime/index.js";
import { failAt } from "../site.js";
import type { Arguments, Node, Of } from "../syntax/nodes.js";
import * as ast from "../syntax/nodes.js";
import type { Frame } from "./frame.js";

/** A piece of generated code: as it is, a node to compile, or a list to make an array of. */
type Code = string | Node | Node[];

/** nunjucks dispatches on the kind of node, and compiles literals, lists and sequences of statements. */
export class ExpressionCompiler extends compiler.Compiler<Frame> {
  /** What generated code needs and cannot spell: sites, for the most part. */
  readonly constants: unknown[] = [];

  constructor(
    protected readonly file: TemplateFile,
    private readonly library: Library,
  ) {
    super();
  }

  protected write(frame: Frame, ...code: Code[]): void {
    for (const part of code) {
      if (typeof part === "string") this._emit(part);
      else if (Array.isArray(part)) this._compileAggregate({ children: part }, frame, "[", "]");
      else this.compile(part, frame);
    }
  }

  protected constant(value: unknown): string {
    return `s[${this.constants.push(value) - 1}]`;
  }

  protected site(node: Node, details?: object): string {
    return this.constant({ file: this.file, at: node.colno, ...details });
  }

  protected refuse(node: Node, message: string, hint?: string): never {
    return failAt({ file: this.file, at: node.colno }, message, hint);
  }

  /** Like Jinja2, agc lets an unknown filter or test be where a condition may keep it from running. */
  protected conditionally(frame: Frame, ...code: Code[]): void {
    frame.conditions++;
    this.write(frame, ...code);
    frame.conditions--;
  }

  protected compileConstant(node: Of<typeof ast.Constant>): void {
    this._emit(this.constant(node.value));
  }

  protected compileTuple(node: Of<typeof ast.Tuple>, frame: Frame): void {
    this.write(frame, "tuple(", node.children, ")");
  }

  protected compileMapLiteral(node: Of<typeof ast.MapLiteral>, frame: Frame): void {
    this.write(frame, `makeMap(r,${this.site(node)},`, node.entries, ")");
  }

  protected compileSymbol(node: Node, frame: Frame): void {
    this.writeRead(node, frame, "value");
  }

  protected compileChain(node: Node, frame: Frame): void {
    this.writeRead(node, frame, "value");
  }

  /** Any node, where a name or a chain should know what it is read for. */
  private writeRead(node: Node, frame: Frame, use: ChainSite["use"]): void {
    const { base, steps } = node instanceof ast.Chain ? node : { base: node, steps: [] };
    const name = base instanceof nodes.Symbol ? base.value : undefined;
    if (name === undefined && steps.length === 0) {
      this.compile(node, frame);
      return;
    }
    const variable = name === undefined ? undefined : frame.find(name);
    const fallsBack = variable?.fallsBack ?? true;
    const site: ChainSite = { file: this.file, at: node.colno, name, fallsBack, steps, use, frame };
    const keys = steps.map(({ key }) => key);
    const fixedKeys = keys.every((key) => key instanceof nodes.Literal) && keys.map(({ value }) => value);
    const start = name === undefined ? base : (variable?.slot ?? "undefined");
    this.write(frame, `read(r,c,${this.constant(site)},`, start, ",", fixedKeys ? this.constant(fixedKeys) : keys, ")");
  }

  protected compileSlice(node: Of<typeof ast.Slice>, frame: Frame): void {
    this.write(frame, `sliceOf(r,${this.site(node)},`, node.target, ",", node.bounds, ")");
  }

  protected compileUnary(node: Of<typeof ast.Unary>, frame: Frame): void {
    this.write(frame, `signed(r,${this.site(node)},"${node.operator}",`, node.target, ")");
  }

  protected compileBinary(node: Of<typeof ast.Binary>, frame: Frame): void {
    this.write(
      frame,
      `calculate(r,${this.site(node)},ARITHMETIC["${node.operator}"],`,
      node.left,
      ",",
      node.right,
      ")",
    );
  }

  protected compileJoined(node: Of<typeof ast.Joined>, frame: Frame): void {
    this.write(frame, `join(r,${this.site(node)},`, node.children, ")");
  }

  /** `x` carries the right side of one link over to the next. */
  protected compileComparison({ first, links }: Of<typeof ast.Comparison>, frame: Frame): void {
    this._emit("(");
    links.forEach((link, index) => {
      const { operator, target } = link;
      this.write(frame, index > 0 ? "&&" : "", `holds(r,${this.site(link)},COMPARISONS["${operator}"],`);
      this.write(frame, index > 0 ? "x" : first, ",");
      if (index < links.length - 1) this.write(frame, "x=", target);
      else this.writeRead(target, frame, operator.endsWith("in") ? "keys" : "value");
      this._emit(")");
    });
    this._emit(")");
  }

  protected compileNot(node: nodes.Not, frame: Frame): void {
    this.write(frame, "!decides(", node.target, ")");
  }

  protected compileAnd(node: nodes.BinOp, frame: Frame): void {
    this.write(frame, "(decides(x=", node.left, ")?", node.right, ":x)");
  }

  protected compileOr(node: nodes.BinOp, frame: Frame): void {
    this.write(frame, "(isTrue(x=", node.left, ")?x:", node.right, ")");
  }

  protected compileInlineIf(node: nodes.InlineIf, frame: Frame): void {
    const otherwise = node.else_ ?? `noElse(r,${this.site(node)})`;
    this.conditionally(frame, "(decides(", node.cond, ")?", node.body, ":", otherwise, ")");
  }

  protected compileCall(node: Of<typeof ast.Call>, frame: Frame): void {
    this._emit(`invoke(r,${this.site(node)},`);
    this.writeRead(node.callee, frame, "call");
    this.writeArguments(node, frame, "value");
  }

  protected compileApplied(node: Of<typeof ast.Applied>, frame: Frame): void {
    const { role, name, colno: at } = node;
    const native = this.library.find(role, name);
    if (!native && frame.conditions === 0) this.refuse(node, ...this.library.unknown(role, name));
    this._emit(`apply(r,${this.constant({ file: this.file, at, role, name, native } satisfies AppliedSite)}`);
    this.writeArguments(node, frame, native?.agc.takesUndefined ? "probe" : "value");
  }

  /** The positional and keyword arguments, and the end of the call that they are for. */
  private writeArguments(node: Node & Arguments, frame: Frame, firstUse: ChainSite["use"]): void {
    const { positional, spread, keywords, keywordSpread } = node;
    this._emit(",[");
    positional.forEach((argument, index) => {
      this.writeRead(argument, frame, index === 0 ? firstUse : "value");
      this._emit(",");
    });
    if (spread) this.write(frame, `...spread(r,${this.site(spread)},`, spread, ")");
    this._emit("]");
    if (keywordSpread)
      this.write(frame, `,withKeywords(r,${this.site(keywordSpread)},`, keywords, ",", keywordSpread, ")");
    else if (keywords.length > 0) this.write(frame, ",new Map(", keywords, ")");
    this._emit(")");
  }

  protected compileKeyword(node: Of<typeof ast.Keyword>, frame: Frame): void {
    this.write(frame, `[${JSON.stringify(node.name)},`, node.value, "]");
  }
}
