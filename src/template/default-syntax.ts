import type { Rules } from "../data/index.js";
import type { Syntax } from "./contract.js";

export function defaultSyntax(rules: Rules): Syntax {
  return {
    trimBlocks: rules.trimBlocks,
    lstripBlocks: false,
    keepTrailingNewline: rules.keepFinalNewline,
    delimiters: { variable: ["{{", "}}"], block: ["{%", "%}"], comment: ["{#", "#}"] },
  };
}
