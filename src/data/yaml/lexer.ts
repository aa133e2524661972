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
interface LexerParts extends Record<Stage, () => Generator<string, unknown>> {
  indentNext: number;
  readonly flowLevel: number;
  readonly buffer: string;
  readonly pos: number;
  pushCount(length: number): Generator<string, number>;
  charAt(offset: number): string | undefined;
  pushUntil(ends: (char: string) => boolean): Generator<string, number>;
}

/** Two forms that libyaml takes and YAML 1.2 does not: the key of `*name: value`, and the last item of `[-f, -]`. */
const ALIAS_KEY = /\*[\w-]+(?=:\s)/y;
const LONE_DASH = /-[,\]}]/y;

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
  const { pushUntil, charAt } = parts;
  const ahead = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = parts.pos;
    return pattern.exec(parts.buffer)?.[0];
  };
  parts.pushUntil = (ends) => {
    const alias = ahead(ALIAS_KEY);
    return alias ? parts.pushCount(alias.length) : pushUntil.call(parts, ends);
  };
  // The lexer takes a dash for text if more text follows it.
  parts.charAt = (offset) =>
    offset === 1 && parts.flowLevel > 0 && ahead(LONE_DASH) ? "-" : charAt.call(parts, offset);
  return lexer.lex(text);
}
