import parser from "nunjucks/src/parser.js";
import type { Rules } from "../../data/index.js";
import { LIMITS, overLimit } from "../../diagnostics/index.js";
import type { TemplateFile } from "../contract.js";
import { failAt, placeOf, type Site } from "../site.js";
import type { Lexer } from "./lexer.js";
import type { Token } from "./tokens.js";

/** nunjucks' parser, with errors that are placed and worded as agc's are. */
export class TokenParser extends parser.Parser<Token> {
  private depth = 0;

  constructor(
    private readonly lexer: Lexer,
    protected readonly file: TemplateFile,
    protected readonly rules: Rules,
  ) {
    super(lexer);
  }

  /** Inside a tag there always is one: the lexer ends each tag with its delimiter or a mistake. */
  protected get current(): Token {
    return (this.peeked ?? this.peekToken()) as Token;
  }

  protected take(): Token {
    return this.nextToken() as Token;
  }

  protected site(at: number): Site {
    return { file: this.file, at };
  }

  /** Whether the next tokens are these names or operators. A string's value has its quotes, and so is neither. */
  protected sees(value: string, following?: string): boolean {
    const { current } = this;
    if (current.value !== value || (current.type !== "symbol" && current.type !== "operator")) return false;
    return following === undefined || this.lexer.upcoming()?.value === following;
  }

  protected override skipSymbol(name: string): boolean {
    return this.accept(name);
  }

  protected seesTagEnd(): boolean {
    return this.current.type === "block-end" || this.current.type === "variable-end";
  }

  protected accept(value: string, following?: string): boolean {
    if (!this.sees(value, following)) return false;
    this.take();
    if (following !== undefined) this.take();
    return true;
  }

  protected demand(value: string): Token {
    return this.sees(value) ? this.take() : this.unexpected(`\`${value}\``);
  }

  protected override expect(type: "symbol" | "block-end" | "variable-end"): Token {
    if (this.current.type === type) return this.take();
    if (type === "symbol") return this.unexpected("a name");
    return this.unexpected(`\`${this.file.syntax.delimiters[type === "block-end" ? "block" : "variable"][1]}\``);
  }

  protected override advanceAfterVariableEnd(): void {
    this.expect("variable-end");
  }

  protected unexpected(wanted: string): never {
    const { type, value, colno } = this.current;
    if (type === "mistake") this.refuse(colno, value);
    const found = type === "string" ? "quoted text" : value === "" ? "the end" : `\`${value}\``;
    return this.refuse(colno, `expected ${wanted}, found ${found}`);
  }

  protected refuse(at: number, message: string, hint?: string): never {
    return failAt(this.site(at), message, hint);
  }

  /** Items with commas between them, and perhaps one after the last, up to and with `closer`. */
  protected listUntil<Item>(closer: string, parseItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(closer)) {
      items.push(parseItem());
      if (!this.accept(",") && !this.sees(closer)) this.unexpected(`\`,\` or \`${closer}\``);
    }
    return items;
  }

  protected nested<Result>(at: number, parse: () => Result): Result {
    if (++this.depth > LIMITS.depth) overLimit("depth", placeOf(this.site(at)));
    const result = parse();
    this.depth--;
    return result;
  }
}
