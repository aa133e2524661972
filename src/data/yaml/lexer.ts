import type * as Yaml from "yaml";

/** The `yaml` package, which takes longer to load than a small build takes to run. */
export function yamlLibrary(): typeof Yaml {
  return require("yaml");
}

/**
 * YAML wants the further lines of a `[…]`, `{…}` or quoted text indented past their key. PyYAML, libyaml and the
 * readers made from them do not, so files that rely on that are common. This says which of the two may do without.
 */
export type Leeway = "none" | "brackets" | "brackets-and-quotes";

type Stage = "parseFlowCollection" | "parseQuotedScalar";

/** What the lexer keeps private. `indentNext` is the least indentation that it takes for a further line. */
type LexerParts = { indentNext: number } & Record<Stage, () => Generator<string, unknown>>;

const LOOSE_STAGES: Readonly<Record<Leeway, readonly Stage[]>> = {
  none: [],
  brackets: ["parseFlowCollection"],
  "brackets-and-quotes": ["parseFlowCollection", "parseQuotedScalar"],
};

export function lexYaml(text: string, leeway: Leeway): Iterable<string> {
  const lexer = new (yamlLibrary().Lexer)();
  const parts = lexer as unknown as LexerParts;
  for (const stage of LOOSE_STAGES[leeway]) {
    const strictly = parts[stage];
    parts[stage] = function* () {
      const { indentNext } = parts;
      parts.indentNext = 0;
      const next = yield* strictly.call(parts);
      parts.indentNext = indentNext;
      return next;
    };
  }
  return lexer.lex(text);
}
