import { type Place, Source } from "../diagnostics/index.js";

/** An expression taken apart at its weakest logical operator. */
export interface Operands {
  /** Parentheses round the whole count as an `and` of one. */
  readonly operator: "or" | "and" | "not";
  readonly parts: readonly Source[];
}

const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\.?\w+|\S/gs;
const KNOWN = new WeakMap<Source, Operands | undefined>();

/** None if it is a comparison, a choice with `if`, or anything else that is not made of conditions. */
export function operandsOf(expression: Source): Operands | undefined {
  if (!KNOWN.has(expression)) KNOWN.set(expression, split(expression));
  return KNOWN.get(expression);
}

function split(expression: Source): Operands | undefined {
  const tokens = outermostTokens(expression.text);
  const part = (at: number, end?: number): Source => new Part(expression, at, end);
  if (tokens.some(([text]) => text === "if")) return undefined;
  for (const operator of ["or", "and"] as const) {
    const ends = tokens.filter(([text]) => text === operator).map(({ index }) => index);
    const starts = [0, ...ends.map((end) => end + operator.length)];
    if (ends.length > 0) return { operator, parts: starts.map((at, index) => part(at, ends[index])) };
  }
  const [first, second, third] = tokens;
  if (first?.[0] === "not") return { operator: "not", parts: [part(first.index + "not".length)] };
  return first?.[0] === "(" && !third ? { operator: "and", parts: [part(first.index + 1, second?.index)] } : undefined;
}

/** With the brackets themselves, and nothing that is inside them. */
function outermostTokens(text: string): RegExpExecArray[] {
  let depth = 0;
  return [...text.matchAll(TOKEN)].filter(([token]) => {
    if ("([{".includes(token)) return depth++ === 0;
    return (")]}".includes(token) ? --depth : depth) === 0;
  });
}

class Part extends Source {
  constructor(
    private readonly whole: Source,
    private readonly at: number,
    end: number | undefined,
  ) {
    super(whole.name, whole.text.slice(at, end));
  }

  override place(offset: number): Place {
    return this.whole.place(this.at + offset);
  }
}
