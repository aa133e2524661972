import nodes from "nunjucks/src/nodes.js";
import { numberValue, stringValue } from "./literals.js";
import type { Arguments, Node, Of } from "./nodes.js";
import * as ast from "./nodes.js";
import { TokenParser } from "./token-parser.js";

export const NAMED_CONSTANTS = new Map([
  ["true", true],
  ["True", true],
  ["false", false],
  ["False", false],
  ["none", null],
  ["None", null],
]);
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">=", "in"];
const SIGNS = ["-", "+"];
const RANKS = new Map(Object.entries({ "+": 0, "-": 0, "~": 1, "*": 2, "/": 2, "//": 2, "%": 2, "**": 3 }));

/** Jinja2's expressions. nunjucks parses `or`, `and` and `not`; below those its precedence is not Jinja2's. */
export class ExpressionParser extends TokenParser {
  /** What a whole tag holds, where commas make a tuple. */
  protected override parseExpression(): Node {
    return this.parseTuple(() => this.parseInlineIf());
  }

  protected parseTuple(parseItem: () => Node, endWord = ")"): Node {
    const { colno } = this.current;
    const children = [parseItem()];
    if (!this.sees(",")) return children[0] as Node;
    while (this.accept(",") && !this.seesTagEnd() && !this.sees(endWord)) children.push(parseItem());
    return new ast.Tuple(colno, { children });
  }

  protected override parseInlineIf(): Node {
    let node = this.parseOr();
    while (this.skipSymbol("if")) {
      const condition = this.parseOr();
      node = new nodes.InlineIf(0, node.colno, condition, node, this.skipSymbol("else") ? this.parseInlineIf() : null);
    }
    return node;
  }

  /** All comparisons are of one rank, and chain. */
  protected override parseIn(): Node {
    const first = this.parseArithmetic();
    const links: Of<typeof ast.Unary>[] = [];
    for (;;) {
      const { colno } = this.current;
      const operator = this.accept("not", "in") ? "not in" : this.acceptOneOf(COMPARISONS);
      if (!operator) return links.length > 0 ? new ast.Comparison(first.colno, { first, links }) : first;
      links.push(new ast.Unary(colno, { operator, target: this.parseArithmetic() }));
    }
  }

  /** The operators of this rank and above. In Jinja2 even `**` groups from the left. */
  private parseArithmetic(lowest = 0): Node {
    let left = this.parseUnary();
    for (;;) {
      const { type, value: operator, colno } = this.current;
      const rank = type === "operator" ? RANKS.get(operator) : undefined;
      if (rank === undefined || rank < lowest) return left;
      if (operator === "~") {
        const children = [left];
        while (this.accept("~")) children.push(this.parseArithmetic(rank + 1));
        left = new ast.Joined(left.colno, { children });
      } else {
        this.take();
        left = new ast.Binary(colno, { operator, left, right: this.parseArithmetic(rank + 1) });
      }
    }
  }

  private acceptOneOf(operators: string[]): string | undefined {
    const { value } = this.current;
    return operators.includes(value) && this.accept(value) ? value : undefined;
  }

  protected override parseUnary(noFilters = false): Node {
    const { colno } = this.current;
    const operator = this.acceptOneOf(SIGNS);
    let node = operator ? new ast.Unary(colno, { operator, target: this.parseUnary(true) }) : this.parseOperand();
    while (!noFilters) {
      if (this.accept("|")) node = this.parseOneFilter(node);
      else if (this.accept("is")) node = this.parseTest(node);
      else if (this.sees("(")) node = this.parseCallOf(node);
      else break;
    }
    return node;
  }

  /** A primary with its attributes, items, slices and calls. */
  private parseOperand(): Node {
    const start = this.current.colno;
    let node = this.parsePrimary();
    for (;;) {
      if (this.accept(".")) node = withStep(start, node, this.parseDotted());
      else if (this.sees("[")) node = this.nested(start, () => this.parseSubscript(start, node));
      else if (this.sees("(")) node = this.parseCallOf(node);
      else return node;
    }
  }

  private parseDotted(): Of<typeof ast.Step> {
    const { type, value, colno } = this.current;
    const key = type === "int" ? this.parsePrimary() : new nodes.Literal(0, colno, this.expect("symbol").value);
    return new ast.Step(colno, { key, dotted: type !== "int", end: colno + value.length });
  }

  private parseSubscript(start: number, target: Node): Node {
    const { colno } = this.demand("[");
    const absent = new nodes.Literal(0, colno, null);
    const key = this.sees(":") ? absent : this.parseExpression();
    if (key instanceof ast.Tuple || !this.accept(":")) {
      return withStep(start, target, new ast.Step(colno, { key, dotted: false, end: this.demand("]").colno + 1 }));
    }
    const parseBound = () => (this.sees(":") || this.sees("]") ? absent : this.parseInlineIf());
    const bounds = [key, parseBound(), this.accept(":") ? parseBound() : absent];
    this.demand("]");
    return new ast.Slice(colno, { target, bounds });
  }

  protected override parsePrimary(): Node {
    const { type, value, colno } = this.current;
    if (type === "string") return new nodes.Literal(0, colno, this.parseStrings());
    if (type === "int" || type === "float") {
      const number = numberValue(this.take(), this.site(colno));
      return typeof number === "number"
        ? new nodes.Literal(0, colno, number)
        : new ast.Constant(colno, { value: number });
    }
    if (type !== "symbol") return this.nested(colno, () => this.parseBrackets(colno));
    const constant = NAMED_CONSTANTS.get(this.take().value);
    return constant === undefined ? new nodes.Symbol(0, colno, value) : new nodes.Literal(0, colno, constant);
  }

  /** Strings that stand side by side are one. */
  private parseStrings(): string {
    const site = this.site(this.current.colno);
    let text = "";
    while (this.current.type === "string") text += stringValue(this.take(), site, this.rules);
    return text;
  }

  private parseBrackets(at: number): Node {
    if (this.accept("[")) return new nodes.Array(0, at, this.listUntil("]", this.parseInlineIf.bind(this)));
    if (this.accept("{")) return new ast.MapLiteral(at, { entries: this.listUntil("}", () => this.parseEntry()) });
    if (!this.accept("(")) this.unexpected("a value");
    const inner = this.sees(")") ? new ast.Tuple(at, { children: [] }) : this.parseExpression();
    this.demand(")");
    return inner;
  }

  private parseEntry(): Node {
    const key = this.parseInlineIf();
    this.demand(":");
    return new nodes.Array(0, key.colno, [key, this.parseInlineIf()]);
  }

  private parseCallOf(callee: Node): Node {
    return new ast.Call(callee.colno, { callee, ...this.parseArguments([]) });
  }

  protected parseOneFilter(value: Node): Node {
    const { value: name, colno } = this.parseFilterName();
    return new ast.Applied(colno, { role: "filter", name, ...this.parseArguments([value]) });
  }

  private parseTest(value: Node): Node {
    const negated = this.accept("not");
    const { value: name, colno } = this.parseFilterName();
    if (this.sees("is")) this.refuse(this.current.colno, "one `is` cannot follow another", "add brackets");
    const given = this.seesBareArgument()
      ? { positional: [value, this.parseOperand()], keywords: [] }
      : this.parseArguments([value]);
    const test = new ast.Applied(colno, { role: "test", name, ...given });
    return negated ? new nodes.Not(0, colno, test) : test;
  }

  /** The `3` of `is divisibleby 3`. */
  private seesBareArgument(): boolean {
    const { type, value } = this.current;
    if (type === "symbol") return !["else", "or", "and"].includes(value);
    return type === "string" || type === "int" || type === "float" || this.sees("[") || this.sees("{");
  }

  /** The arguments in brackets, if there are any, after those in `positional`. */
  private parseArguments(positional: Node[]): Arguments {
    const given: Arguments = { positional, keywords: [] };
    const { colno } = this.current;
    if (this.accept("(")) this.nested(colno, () => this.listUntil(")", () => this.parseArgument(given)));
    return given;
  }

  private parseArgument(given: Arguments): void {
    const { colno } = this.current;
    if (given.keywordSpread) this.refuse(colno, "no argument can follow `**`");
    if (this.accept("**")) given.keywordSpread = this.parseInlineIf();
    else if (!given.spread && this.accept("*")) given.spread = this.parseInlineIf();
    else if (this.current.type === "symbol" && this.sees(this.current.value, "=")) this.parseKeyword(given.keywords);
    else if (!given.spread && given.keywords.length === 0) given.positional.push(this.parseInlineIf());
    else this.refuse(colno, "an argument with no name cannot follow one with a name or a `*`");
  }

  /** Adds `name=value` to `keywords`. */
  protected parseKeyword(keywords: Of<typeof ast.Keyword>[]): void {
    const { value: name, colno } = this.expect("symbol");
    if (keywords.some((keyword) => keyword.name === name)) this.refuse(colno, `\`${name}\` is given twice`);
    this.demand("=");
    keywords.push(new ast.Keyword(colno, { name, value: this.parseInlineIf() }));
  }
}

function withStep(start: number, node: Node, step: Of<typeof ast.Step>): Node {
  if (!(node instanceof ast.Chain) || node.colno !== start) return new ast.Chain(start, { base: node, steps: [step] });
  node.steps.push(step);
  return node;
}
