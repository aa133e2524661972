import nodes from "nunjucks/src/nodes.js";
import { didYouMean } from "../../diagnostics/index.js";
import { strip } from "../builtins/index.js";
import { ExpressionParser, NAMED_CONSTANTS } from "./expression-parser.js";
import type { Node, Of } from "./nodes.js";
import * as ast from "./nodes.js";
import type { Token } from "./tokens.js";

/** Jinja2's tags. nunjucks walks the text, and parses `if` and `extends`. */
export class TemplateParser extends ExpressionParser {
  /** Each is called after the tag's name has been taken. */
  private static readonly TAGS = new Map<string, (parser: TemplateParser, at: number) => Node>([
    ["for", (parser, at) => parser.parseLoop(at)],
    ["set", (parser, at) => parser.parseAssignment(at)],
    ["with", (parser, at) => parser.parseWith(at)],
    ["macro", (parser, at) => parser.parseMacroDefinition(at)],
    ["call", (parser, at) => parser.parseCallBlock(at)],
    ["filter", (parser, at) => parser.parseFilterBlock(at)],
    ["block", (parser, at) => parser.parseNamedBlock(at)],
    ["include", (parser, at) => parser.parseInclusion(at)],
    ["import", (parser, at) => parser.parseWholeImport(at)],
    ["from", (parser, at) => parser.parseNamedImports(at)],
    ["autoescape", (parser, at) => parser.parseAutoescape(at)],
    [
      "print",
      (parser, at) =>
        parser.ended(
          new nodes.Output(
            0,
            at,
            parser.listInTag(() => parser.parseInlineIf()),
          ),
        ),
    ],
    ["do", (parser, at) => parser.ended(new ast.Do(at, { value: parser.parseExpression() }))],
    ["break", (parser, at) => parser.ended(new ast.Jump(at, { keyword: "break" }))],
    ["continue", (parser, at) => parser.ended(new ast.Jump(at, { keyword: "continue" }))],
  ]);

  /** The names of the tags that are being parsed, outermost first. */
  private readonly openTags: Token[] = [];

  protected override parseStatement(): Node | null {
    const tag = this.current;
    if (tag.type !== "symbol") this.unexpected("the name of a tag");
    if (this.breakOnBlocks?.includes(tag.value)) return null;
    return this.nested(tag.colno, () => {
      if (tag.value === "extends") return this.parseExtends();
      const parse = tag.value === "if" ? undefined : (TemplateParser.TAGS.get(tag.value) ?? this.unknownTag(tag));
      this.openTags.push(tag);
      const node = parse ? parse(this, this.take().colno) : this.parseIf();
      this.openTags.pop();
      return node;
    });
  }

  private unknownTag({ value, colno }: Token): never {
    const open = this.openTags.at(-1);
    const near = didYouMean(value, [
      "if",
      "extends",
      "raw",
      ...TemplateParser.TAGS.keys(),
      ...(this.breakOnBlocks ?? []),
    ]);
    if (!/^(end|else$|elif$)/.test(value)) return this.refuse(colno, `there is no tag \`${value}\``, near);
    if (!open) return this.refuse(colno, `this \`${value}\` belongs to no open tag`);
    const { line } = this.file.source.place(open.colno);
    return this.refuse(
      colno,
      `expected \`end${open.value}\` for the \`${open.value}\` on line ${line}, found \`${value}\``,
    );
  }

  protected override parseUntilBlocks(...names: string[]): nodes.NodeList {
    const body = super.parseUntilBlocks(...names);
    const open = this.openTags.at(-1) as Token;
    return this.peekToken() ? body : this.refuse(open.colno, `this \`${open.value}\` has no \`end${open.value}\``);
  }

  /** With no name, the tag's own is still to be taken. As in Python, a colon may come before a body. */
  protected override advanceAfterBlockEnd(name = this.take().value): Token {
    if (!name.startsWith("end") && name !== "extends") this.accept(":");
    return this.expect("block-end");
  }

  private ended(node: Node): Node {
    this.expect("block-end");
    return node;
  }

  /** The rest of the tag `name`, and what follows up to the name of its end tag or one of `others`. */
  private parseUpTo(name: string, ...others: string[]): nodes.NodeList {
    this.advanceAfterBlockEnd(name);
    return this.parseUntilBlocks(`end${name}`, ...others);
  }

  private parseBody(name: string): nodes.NodeList {
    const body = this.parseUpTo(name);
    this.advanceAfterBlockEnd();
    return body;
  }

  private listInTag<Item>(parseItem: () => Item): Item[] {
    const items = this.seesTagEnd() ? [] : [parseItem()];
    while (items.length > 0 && this.accept(",")) items.push(parseItem());
    return items;
  }

  private parseName(): Of<typeof ast.Target> {
    const { value: name, colno } = this.expect("symbol");
    return NAMED_CONSTANTS.has(name)
      ? this.refuse(colno, `\`${name}\` cannot be set`)
      : new ast.Target(colno, { name });
  }

  private parseTargets(attributes = false): Node {
    const target = this.parseTuple(
      () => this.parseTarget(attributes),
      this.openTags.at(-1)?.value === "for" ? "in" : ")",
    );
    return target instanceof ast.Tuple ? new ast.Unpacking(target.colno, { targets: target.children }) : target;
  }

  private parseTarget(attributes: boolean): Node {
    const { colno } = this.current;
    if (this.accept("(")) {
      const inner = this.nested(colno, () => this.parseTargets());
      this.demand(")");
      return inner;
    }
    const target = this.parseName();
    if (!attributes || !this.accept(".")) return target;
    const owner = new nodes.Symbol(0, colno, target.name);
    return new ast.AttributeTarget(colno, { owner, name: this.expect("symbol").value });
  }

  private parseLoop(at: number): Node {
    const target = this.parseTargets();
    this.demand("in");
    const source = this.parseTuple(() => this.parseOr(), "recursive");
    const test = this.accept("if") ? this.parseInlineIf() : undefined;
    const recursive = this.accept("recursive");
    const body = this.parseUpTo("for", "else");
    const otherwise = this.accept("else") ? this.parseUpTo("for") : undefined;
    this.advanceAfterBlockEnd();
    return new ast.Loop(at, { source, target, test, body, otherwise, recursive });
  }

  private parseAssignment(at: number): Node {
    const target = this.parseTargets(true);
    if (this.accept("=")) return this.ended(new ast.Assign(at, { value: this.parseExpression(), target }));
    if (!this.seesTagEnd() && !this.sees("|") && !this.sees(":")) this.unexpected("`=`");
    const value = this.parseFilters(new ast.Captured(at, {}));
    return new ast.SetBlock(at, { body: this.parseBody("set"), value, target });
  }

  private parseFilterBlock(at: number): Node {
    const value = this.parseFilters(this.parseOneFilter(new ast.Captured(at, {})));
    return new ast.FilterBlock(at, { body: this.parseBody("filter"), value });
  }

  private parseFilters(value: Node): Node {
    return this.accept("|") ? this.parseFilters(this.parseOneFilter(value)) : value;
  }

  private parseWith(at: number): Node {
    const targets: Node[] = [];
    const values = this.listInTag(() => {
      targets.push(this.parseTargets());
      this.demand("=");
      return this.parseInlineIf();
    });
    return new ast.With(at, { values, targets, body: this.parseBody("with") });
  }

  private parseAutoescape(at: number): Node {
    return new ast.Autoescape(at, { value: this.parseInlineIf(), body: this.parseBody("autoescape") });
  }

  private parseMacroDefinition(at: number): Node {
    const target = this.parseName();
    const macro = { name: target.name, parameters: this.parseParameters(), body: this.parseBody("macro") };
    return new ast.Assign(at, { value: new ast.MacroLiteral(at, macro), target });
  }

  /** The body is passed to the macro as its keyword argument `caller`. */
  private parseCallBlock(at: number): Node {
    const parameters = this.sees("(") ? this.parseParameters() : [];
    const call = this.parseInlineIf();
    if (!(call instanceof ast.Call))
      return this.refuse(call.colno, "`call` must be followed by a call, as in `list()`");
    if (call.keywords.some(({ name }) => name === "caller")) this.refuse(call.colno, "`caller` is given twice");
    const value = new ast.MacroLiteral(at, { name: null, parameters, body: this.parseBody("call") });
    call.keywords.push(new ast.Keyword(at, { name: "caller", value }));
    return new ast.CallBlock(at, { call });
  }

  private parseParameters(): Of<typeof ast.Parameter>[] {
    const names = new Set<string>();
    let optional = false;
    this.demand("(");
    return this.listUntil(")", () => {
      const target = this.parseName();
      const fallback = this.accept("=") ? this.parseInlineIf() : undefined;
      if (names.has(target.name)) this.refuse(target.colno, `there are two parameters named \`${target.name}\``);
      if (optional && !fallback)
        this.refuse(target.colno, `\`${target.name}\` needs a default, as one before it has one`);
      names.add(target.name);
      optional = fallback !== undefined;
      return new ast.Parameter(target.colno, { target, fallback });
    });
  }

  private parseNamedBlock(at: number): Node {
    const name = this.expect("symbol").value;
    if (this.sees("-")) this.refuse(this.current.colno, "the name of a block cannot hold `-`", "use `_`");
    const scoped = this.accept("scoped");
    const required = this.accept("required");
    const body = this.parseUpTo("block");
    if (required && !isBlank(body)) this.refuse(at, "a required block can hold only white space and comments");
    this.take();
    this.accept(name);
    return this.ended(new ast.NamedBlock(at, { name, scoped, required, body }));
  }

  private parseInclusion(at: number): Node {
    const { ownLine } = this.openTags.at(-1) as Token;
    const template = this.parseInlineIf();
    const ignoreMissing = this.accept("ignore", "missing");
    const withContext = this.parseContext() ?? true;
    const values: Of<typeof ast.Keyword>[] = [];
    if (this.accept("with"))
      do this.parseKeyword(values);
      while (this.accept(","));
    return this.ended(new ast.Inclusion(at, { template, values, ignoreMissing, withContext, ownLine }));
  }

  private parseContext(): boolean | undefined {
    if (this.accept("with", "context")) return true;
    return this.accept("without", "context") ? false : undefined;
  }

  private parseWholeImport(at: number): Node {
    const template = this.parseInlineIf();
    this.demand("as");
    const names = [new ast.ImportedName(at, { target: this.parseName() })];
    return this.ended(new ast.Importing(at, { template, names, withContext: this.parseContext() ?? false }));
  }

  private parseNamedImports(at: number): Node {
    const template = this.parseInlineIf();
    this.demand("import");
    const names: Of<typeof ast.ImportedName>[] = [];
    do {
      if (this.sees("with", "context") || this.sees("without", "context")) break;
      const original = this.parseName();
      const { name, colno } = original;
      if (name.startsWith("_")) this.refuse(colno, "a name that starts with `_` is private, and cannot be imported");
      names.push(new ast.ImportedName(colno, { name, target: this.accept("as") ? this.parseName() : original }));
    } while (this.accept(","));
    return this.ended(new ast.Importing(at, { template, names, withContext: this.parseContext() ?? false }));
  }
}

function isBlank(node: Node): boolean {
  if (node instanceof nodes.NodeList) return node.children.every(isBlank);
  return node instanceof nodes.TemplateData && strip(node.value) === "";
}
