import type * as Jsonc from "jsonc-parser";
import { fail, LIMITS, type Locator, overLimit } from "../../diagnostics/index.js";
import type { Node, Pair, ScalarNode } from "../node.js";
import { pastedTextHint } from "../pasted-text.js";

function jsonLibrary(): typeof Jsonc {
  return require("jsonc-parser");
}

/** The tree of a JSON text, or none if it is empty. Comments and trailing commas are allowed unless `strict`. */
export function parseJson(text: string, locator: Locator, strict = false): Node[] {
  const { visit, printParseErrorCode } = jsonLibrary();
  const documents: Node[] = [];
  const open: { add(node: Node): void; node?: { end: number } }[] = [{ add: (node) => documents.push(node) }];
  let key: ScalarNode;
  let size = 0;
  const add = (node: Node): void => {
    if (++size > LIMITS.nodes) overLimit("nodes", locator.place(node.at));
    if (open.length > LIMITS.depth + 1) overLimit("depth", locator.place(node.at));
    open.at(-1)?.add(node);
  };
  const close = (at: number): void => {
    const node = open.pop()?.node;
    if (node) node.end = at + 1;
  };
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin(at) {
      const pairs: Pair[] = [];
      const node = { kind: "map" as const, at, end: at, pairs };
      add(node);
      open.push({ node, add: (value) => pairs.push({ key, value }) });
    },
    onArrayBegin(at) {
      const items: Node[] = [];
      const node = { kind: "list" as const, at, end: at, items };
      add(node);
      open.push({ node, add: (item) => items.push(item) });
    },
    onObjectEnd: close,
    onArrayEnd: close,
    onObjectProperty(name, at, length) {
      key = { kind: "scalar", at, end: at + length, text: name, style: "quoted" };
    },
    onLiteralValue(value, at, length) {
      const end = at + length;
      if (typeof value === "string") add({ kind: "scalar", at, end, text: value, style: "quoted" });
      else add({ kind: "scalar", at, end, text: text.slice(at, end), style: "json" });
    },
    onError(code, at) {
      const words = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
      const place = locator.place(at);
      fail(`invalid JSON: ${words.toLowerCase()}`, { place, hint: pastedTextHint(place) });
    },
  };
  visit(text, visitor, { allowEmptyContent: !strict, allowTrailingComma: !strict, disallowComments: strict });
  return documents;
}

/** The text with each comment blanked out and nothing moved, which makes JSONC readable as YAML. */
export function blankJsonComments(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g, (token) =>
    token.startsWith('"') ? token : token.replace(/./g, " "),
  );
}
