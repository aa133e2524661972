// The parts of nunjucks 3.2.4 that agc builds on. The package has no types for its stages.

declare module "nunjucks/src/nodes.js" {
  namespace nodes {
    class Node {
      constructor(lineno: number, colno: number);
      readonly typename: string;
      readonly colno: number;
      fields: string[];
    }
    class NodeList extends Node {
      constructor(lineno: number, colno: number, children: Node[]);
      readonly children: Node[];
    }
    class Output extends NodeList {}
    // biome-ignore lint/suspicious/noShadowRestrictedNames: nunjucks calls it so
    class Array extends NodeList {}
    class Literal extends Node {
      constructor(lineno: number, colno: number, value: string | number | boolean | null);
      readonly value: string | number | boolean | null;
    }
    class TemplateData extends Literal {
      readonly value: string;
    }
    // biome-ignore lint/suspicious/noShadowRestrictedNames: nunjucks calls it so
    class Symbol extends Node {
      constructor(lineno: number, colno: number, value: string);
      readonly value: string;
    }
    class Not extends Node {
      constructor(lineno: number, colno: number, target: Node);
      readonly target: Node;
    }
    class BinOp extends Node {
      readonly left: Node;
      readonly right: Node;
    }
    class InlineIf extends Node {
      constructor(lineno: number, colno: number, cond: Node, body: Node, else_: Node | null);
      readonly cond: Node;
      readonly body: Node;
      readonly else_: Node | null;
    }
    class If extends Node {
      readonly cond: Node;
      readonly body: Node;
      readonly else_: Node | null;
    }
    class Extends extends Node {
      readonly template: Node;
    }
  }
  export = nodes;
}

declare module "nunjucks/src/parser.js" {
  import type { Node, NodeList, Symbol as SymbolNode } from "nunjucks/src/nodes.js";

  namespace parser {
    class Parser<Token> {
      constructor(tokens: { nextToken(): Token | null });
      protected peeked: Token | null;
      protected breakOnBlocks: string[] | null;
      protected nextToken(): Token | null;
      protected peekToken(): Token | null;
      protected expect(type: string): Token;
      protected skipValue(type: string, value: string): boolean;
      protected skipSymbol(value: string): boolean;
      protected advanceAfterBlockEnd(name?: string): Token;
      protected advanceAfterVariableEnd(): void;
      protected parseExpression(): Node;
      protected parseInlineIf(): Node;
      protected parseOr(): Node;
      protected parseIn(): Node;
      protected parseUnary(noFilters?: boolean): Node;
      protected parsePrimary(): Node;
      protected parseFilterName(): SymbolNode;
      protected parseStatement(): Node | null;
      protected parseIf(): Node;
      protected parseExtends(): Node;
      protected parseUntilBlocks(...names: string[]): NodeList;
      parse(): NodeList;
    }
  }
  export = parser;
}

declare module "nunjucks/src/compiler.js" {
  import type { Node, NodeList } from "nunjucks/src/nodes.js";

  namespace compiler {
    class Compiler<Frame> {
      /** The variable that output goes to. */
      protected buffer: string;
      protected _emit(code: string): void;
      protected _emitLine(code: string): void;
      protected _tmpid(): string;
      protected _compileAggregate(node: Pick<NodeList, "children">, frame: Frame, open: string, close: string): void;
      /** Calls the method named `compile` and the node's `typename`. */
      protected compile(node: Node, frame: Frame): void;
      getCode(): string;
    }
  }
  export = compiler;
}
