import type * as Jsonc from "jsonc-parser";
import { fail, LIMITS, type Locator, overLimit } from "../../diagnostics/index.js";
import type { Node, Pair, ScalarNode } from "../node.js";

function jsonLibrary(): typeof Jsonc {
  return require("jsonc-parser");
}

/** The tree of a JSON text, or none if it is empty. Comments and trailing commas are allowed unless `strict`. */
export function parseJson(text: string, locator: Locator, strict = false): Node[] {
  const { visit, printParseErrorCode } = jsonLibrary();
  const documents: Node[] = [];
  const open: { add(node: Node): void }[] = [{ add: (node) => documents.push(node) }];
  let key: ScalarNode;
  let size = 0;
  const add = (node: Node): void => {
    if (++size > LIMITS.nodes) overLimit("nodes", locator.place(node.at));
    if (open.length > LIMITS.depth + 1) overLimit("depth", locator.place(node.at));
    open.at(-1)?.add(node);
  };
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin(at) {
      const pairs: Pair[] = [];
      add({ kind: "map", at, pairs });
      open.push({ add: (value) => pairs.push({ key, value }) });
    },
    onArrayBegin(at) {
      const items: Node[] = [];
      add({ kind: "list", at, items });
      open.push({ add: (item) => items.push(item) });
    },
    onObjectEnd: () => open.pop(),
    onArrayEnd: () => open.pop(),
    onObjectProperty(name, at) {
      key = { kind: "scalar", at, text: name, style: "quoted" };
    },
    onLiteralValue(value, at, length) {
      if (typeof value === "string") add({ kind: "scalar", at, text: value, style: "quoted" });
      else add({ kind: "scalar", at, text: text.slice(at, at + length), style: "json" });
    },
    onError(code, at) {
      const words = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
      fail(`invalid JSON: ${words.toLowerCase()}`, { place: locator.place(at) });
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
