// Generated code has the render as `r`, the context as `c`, the sites as `s`, and what runtime/index.ts exports.
// Text from a template gets into it only as a string literal.

import compiler from "nunjucks/src/compiler.js";
import nodes from "nunjucks/src/nodes.js";
import type { Rules } from "../../data/index.js";
import type { TemplateFile } from "../contract.js";
import type { AppliedSite, ChainSite, Library } from "../runtime/index.js";
import { failAt } from "../site.js";
import type { Arguments, Node, Of } from "../syntax/nodes.js";
import * as ast from "../syntax/nodes.js";
import type { Choice, Use } from "../trace.js";
import type { Frame } from "./frame.js";

/** A piece of generated code: as it is, a node to compile, or a list to make an array of. */
type Code = string | Node | Node[];

export interface Mode {
  /** Each `{{ }}` becomes a function, so that a values file can put it off. */
  readonly holes: boolean;
  /** The code tells the render's tracer what it reads, sets and chooses. */
  readonly tracing: boolean;
  readonly rules: Rules;
}

/** The tests that do not look into a map or list. */
const SHALLOW_TESTS = new Set(["defined", "undefined", "none", "mapping", "string", "sequence", "iterable"]);

const NO_STEPS: readonly never[] = [];

/** nunjucks dispatches on the kind of node, and compiles literals, lists and sequences of statements. */
export class ExpressionCompiler extends compiler.Compiler<Frame> {
  /** What generated code needs and cannot spell: sites, for the most part. */
  readonly constants: unknown[] = [];

  constructor(
    protected readonly file: TemplateFile,
    private readonly library: Library,
    protected readonly mode: Mode,
  ) {
    super();
  }

  /** Whether each scope has a context of its own, named as the scope with `_` after it. */
  protected get keepsCopies(): boolean {
    return this.mode.rules.valuesFiles === "parsed-first";
  }

  protected write(frame: Frame, ...code: Code[]): void {
    for (let index = 0; index < code.length; index++) {
      const part = code[index] as Code;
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

  /** Any node, of whose value no more than `traced` is used if it is a name or a chain. */
  protected writeUsed(node: Node, frame: Frame, traced: Use): void {
    this.writeRead(node, frame, "value", traced);
  }

  /** Whether a node is true. `before` is code that takes its value on the way. */
  protected writeTruth(node: Node, frame: Frame, kind: Choice["kind"] | "branch", before = ""): void {
    const { tracing } = this.mode;
    const site = this.startOf(node);
    if (tracing) this._emit(`r.tracer.${kind === "branch" ? "branch(" : `test("${kind}",`}${site},r.reads.length,`);
    // `mode or "off"` gives a value, which is tested if it is a condition.
    this._emit(kind === "or" ? `isTrue(${before}` : `truth(r,${site},${before}`);
    this.writeUsed(node, frame, before ? "whole" : "keys");
    this._emit(tracing ? "))" : ")");
  }

  /** The site at which an expression's text starts. */
  protected startOf(node: Node): string {
    const first = (one: Node): number => {
      let at = one.colno;
      ast.forEachChild(one, (child) => {
        at = Math.min(at, first(child) || at);
      });
      return at;
    };
    return this.constant({ file: this.file, at: first(node) });
  }

  /** Any node, where a name or a chain should know what it is read for. */
  private writeRead(
    node: Node,
    frame: Frame,
    use: ChainSite["use"],
    traced: Use = use === "keys" ? use : "whole",
  ): void {
    if (node instanceof ast.Call) {
      this.writeCall(node, frame, use === "value" ? traced : "whole");
      return;
    }
    const { base, steps } = node instanceof ast.Chain ? node : { base: node, steps: [] };
    const name = base instanceof nodes.Symbol ? base.value : undefined;
    if (name === undefined && steps.length === 0) {
      this.compile(node, frame);
      return;
    }
    const variable = name === undefined ? undefined : frame.find(name);
    const fallsBack = variable?.fallsBack ?? true;
    // The program keeps its sites, which must not keep the tree.
    const ends = steps.length === 0 ? NO_STEPS : steps.map(({ dotted, end }) => ({ dotted, end }));
    const site: ChainSite = { file: this.file, at: node.colno, name, fallsBack, steps: ends, use, frame };
    const keys = steps.map(({ key }) => key);
    const fixedKeys = keys.every((key) => key instanceof nodes.Literal) && keys.map(({ value }) => value);
    const start = name === undefined ? base : (variable?.slot ?? "undefined");
    const context = variable && this.keepsCopies ? `${variable.lookedUpIn}_` : "c";
    const read = this.mode.tracing ? `tracedRead("${traced}",` : "read(";
    const head = `${read}r,${context},${this.constant(site)},`;
    const last = fixedKeys ? this.constant(fixedKeys.length === 0 ? NO_STEPS : fixedKeys) : keys;
    if (typeof start === "string" && typeof last === "string") this._emit(`${head}${start},${last})`);
    else this.write(frame, head, start, ",", last, ")");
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
    this._emit(`!truth(r,${this.startOf(node.target)},`);
    this.writeUsed(node.target, frame, "keys");
    this._emit(")");
  }

  protected compileAnd(node: nodes.BinOp, frame: Frame): void {
    this._emit("(");
    this.writeTruth(node.left, frame, "and", "x=");
    this.write(frame, "?", node.right, ":x)");
  }

  protected compileOr(node: nodes.BinOp, frame: Frame): void {
    this._emit("(");
    this.writeTruth(node.left, frame, "or", "x=");
    this.write(frame, "?x:", node.right, ")");
  }

  protected compileInlineIf(node: nodes.InlineIf, frame: Frame): void {
    const otherwise = node.else_ ?? `noElse(r,${this.site(node)})`;
    frame.conditions++;
    this._emit("(");
    this.writeTruth(node.cond, frame, "if");
    this.write(frame, "?", node.body, ":", otherwise, ")");
    frame.conditions--;
  }

  protected compileCall(node: Of<typeof ast.Call>, frame: Frame): void {
    this.writeCall(node, frame, "whole");
  }

  /** `traced` is for a method's receiver: a loop over `map.items()` does not read the values. */
  private writeCall(node: Of<typeof ast.Call>, frame: Frame, traced: Use): void {
    const { tracing } = this.mode;
    const labels = [...node.positional.keys(), ...node.keywords.map(({ name }) => name)];
    this._emit(tracing ? `tracedInvoke(${this.constant(labels)},` : "invoke(");
    this._emit(`r,${this.site(node)},`);
    this.writeRead(node.callee, frame, "call", traced);
    this._emit(",");
    const writeArgument = (argument: Node): void => {
      const plain = argument instanceof nodes.Symbol || argument instanceof ast.Chain;
      if (tracing) this.write(frame, "r.tracer.argument(r.reads.length,", argument, `,${plain})`);
      else this.compile(argument, frame);
    };
    this.writePositional(node, frame, writeArgument);
    this.writeKeywords(node, frame, writeArgument);
  }

  /** Like Jinja2, agc lets an unknown filter or test be where a condition may keep it from running. */
  protected compileApplied(node: Of<typeof ast.Applied>, frame: Frame): void {
    const { role, name, colno: at } = node;
    const native = this.library.find(role, name);
    if (!native && frame.conditions === 0 && this.mode.rules.unknownFilters === "early")
      this.refuse(node, ...this.library.unknown(role, name));
    const site = this.constant({ file: this.file, at, role, name, native } satisfies AppliedSite);
    const shortName = name.slice(name.lastIndexOf(".") + 1);
    const choice = role === "test" ? role : shortName === "ternary" ? shortName : undefined;
    const firstUse = native?.agc.takesUndefined ? "probe" : "value";
    const traced = role === "test" && SHALLOW_TESTS.has(shortName) ? "itself" : "whole";
    this._emit(this.mode.tracing && choice ? `tracedApply("${choice}",r.reads.length,` : "apply(");
    this._emit(`r,${site},`);
    this.writePositional(node, frame, (argument, index) => {
      if (index > 0) this.compile(argument, frame);
      else if (choice === "ternary") this.write(frame, `tested(r,${this.startOf(argument)},`, argument, ")");
      else this.writeRead(argument, frame, firstUse, traced);
    });
    this.writeKeywords(node, frame, (argument) => this.compile(argument, frame));
  }

  private writePositional(
    { positional, spread }: Arguments,
    frame: Frame,
    write: (one: Node, index: number) => void,
  ): void {
    this._emit("[");
    positional.forEach((argument, index) => {
      write(argument, index);
      this._emit(",");
    });
    if (spread) this.write(frame, `...spread(r,${this.site(spread)},`, spread, ")");
    this._emit("]");
  }

  /** The keyword arguments, and the end of the call that they are for. */
  private writeKeywords({ keywords, keywordSpread }: Arguments, frame: Frame, write: (one: Node) => void): void {
    if (keywordSpread || keywords.length > 0) {
      this._emit(keywordSpread ? `,withKeywords(r,${this.site(keywordSpread)},[` : ",new Map([");
      for (const { name, value } of keywords) {
        this._emit(`[${JSON.stringify(name)},`);
        write(value);
        this._emit("],");
      }
      this.write(frame, "]", ...(keywordSpread ? [",", keywordSpread] : []), ")");
    }
    this._emit(")");
  }

  protected compileKeyword(node: Of<typeof ast.Keyword>, frame: Frame): void {
    this.write(frame, `[${JSON.stringify(node.name)},`, node.value, "]");
  }
}
