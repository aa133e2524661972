import type { Rules, Value, ValueMap } from "../data/index.js";
import type { Locator, Warn } from "../diagnostics/index.js";
import type { Extension, Host } from "./callable.js";
import type { TemplateFile } from "./file.js";
import type { Trail } from "./site.js";
import type { Lazy, Scope } from "./special-values.js";
import type { Choice, Guard, Read } from "./trace.js";

export type { Syntax, TemplateFile } from "./file.js";
export type { Scope } from "./special-values.js";

export interface EngineOptions {
  readonly rules: Rules;
  /** Added over Jinja's own filters, tests and globals. A later one wins. */
  readonly extensions: readonly Extension[];
}

/** How filters laid out a text. */
export interface Shape {
  /** It is from a writer such as `yamlify`. */
  readonly written: boolean;
  /** If it went through `indent` or `nindent`: what it was before, and in a values file the width. */
  readonly unindented?: Value;
  readonly margin?: number | undefined;
}

/** The line of output that is being written. */
export interface Line {
  /** What stands on it so far. Of a very long line it is only the end. */
  lead(): string;
}

/** For an output that is data. */
export interface Printing {
  /** Whether a writer's later lines are moved under its first. */
  readonly indentsWriters: boolean;
  /** Told of each value that is printed, but not of numbers, a macro's text, or text that the template spells out. */
  onPrint(value: Value, text: string, shape: Shape | undefined, line: Line): void;
  /** Told where the template's own text may change what is printed next. */
  onDoubt(): void;
}

/** Everything that one render needs from outside. */
export interface Setting {
  readonly scope: Scope;
  readonly host: Host;
  readonly warn: Warn;
  /** Rules that differ from the engine's for this render. */
  readonly rules?: Partial<Rules>;
  readonly printing?: Printing | undefined;
  /** Changes the value of each `{{ }}` before it is printed. */
  finalize?(value: Value): Value;
  /** Changes the text that a macro, a block or a `set` block in `file` has made. */
  captured?(text: string, file: TemplateFile): Value;
  /** Finds what `include`, `import` or `extends` names. It throws for a name that leads outside the project. */
  load(name: string, from: TemplateFile): TemplateFile | undefined;
  /** A hint on why `owner` (or the scope) lacks `key`: the `@env` suffixes under which it exists. */
  whyMissing?(owner: ValueMap | Lazy | undefined, key: string): string | undefined;
  /** Whether values may hold secret placeholders by now, so that operators and filters must look for them. */
  hasSecrets?(): boolean;
  /** Told of a change to a list or map that will not be undone when the render ends. */
  onLastingChange?(): void;
  /** While this gives true, `Hole.fill` evaluates anew even an expression that did not have to wait. */
  readonly evaluateAgain?: (() => boolean) | undefined;
  /** Whether to make a `Trace`, and pieces that say all that they can. */
  readonly tracing?: boolean;
  /** With `tracing`: given each render's trace as that starts. */
  onTrace?(trace: Trace): void;
  /** With `tracing`: the path of the file that `read_file` takes a name for. */
  locate?(name: string, from: string): string | undefined;
}

/** A stretch of output, and the place in a template that made it. For a macro that is the call: see `parts`. */
export interface Piece {
  readonly text: string;
  readonly from: Locator;
  readonly at: number;
  /** It is the template's own text, so an offset in it maps to `at` plus that offset. */
  readonly literal: boolean;
  /** This and the rest are there only with `tracing`: what was read to make it, in turn. */
  readonly reads?: readonly Read[];
  /** The value that a `{{ }}` printed. */
  readonly printed?: Value | undefined;
  /** The names of the filters that ran for it, and how they laid it out. */
  readonly filters?: readonly string[] | undefined;
  readonly shape?: Shape | undefined;
  /** The innermost `if` or loop that let it through. */
  readonly within?: Guard | undefined;
  /** The includes and calls that led to it. */
  readonly trail?: Trail | undefined;
  /** The same text in the pieces of the macro or block that made it, unless a filter changed more than white space. */
  readonly parts?: readonly Piece[] | undefined;
}

/** What an expression in a values file came to. */
export interface Filling {
  /** As it was then: later changes in the template do not reach it. It holds no `Undefined`; lenient undefined is `""`. */
  readonly value: Value;
  /** Set if the value is text to be read as YAML. That of a macro has the macro's own holes in it. */
  readonly yaml?: readonly Part[];
  /** Set if that text is from a writer such as `yamlify`: as the writer left it, or through `indent`. */
  readonly written?: "bare" | "indented" | undefined;
  readonly shape?: Shape | undefined;
  readonly reads?: readonly Read[];
}

/**
 * A `{{ }}` of a values file. It is evaluated where it stands, and its result or its error is kept until `fill` asks.
 * If it throws `NotReady`, each `fill` evaluates it again, with the template's variables as they were at that point.
 */
export interface Hole {
  readonly from: Locator;
  readonly at: number;
  /** The result, if the first evaluation gave one. */
  readonly filling: Filling | undefined;
  /** With `tracing`: the innermost `if` or loop that let it through. */
  readonly within?: Guard | undefined;
  fill(): Filling;
  /** `fill` may give something else than `filling`: see `Setting.evaluateAgain`. */
  readonly refills?: true;
}

export type Part = Piece | Hole;

/** The record of one render. That of a values file goes on growing while the holes that had to wait are filled. */
export interface Trace {
  readonly file: TemplateFile;
  readonly scope: Scope;
  /** What it wrote. An expression writes nothing. */
  readonly parts: readonly Part[];
  /** Every read in turn, whether or not anything was printed for it. */
  readonly reads: readonly Read[];
  readonly choices: readonly Choice[];
}

/**
 * Thrown by a `Lazy` whose file is still being rendered. A hole outside any macro or block capture waits; anywhere
 * else it passes up through the render, which notes where it first passed.
 */
export class NotReady extends Error {
  from: Locator | undefined;
  at = 0;

  /** A file may throw one for each of its lines, and nobody sees their stacks. */
  constructor() {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    super();
    Error.stackTraceLimit = limit;
  }
}

export interface TemplateEngine {
  render(file: TemplateFile, setting: Setting): string;
  /** The same text, in pieces that say where they came from. */
  trace(file: TemplateFile, setting: Setting): Piece[];
  /**
   * A values file: its own text and that of its includes as pieces, and each `{{ }}` as a hole. Unless `patient`,
   * which is the default where expressions stay values, one that fails or is not ready stops the render.
   */
  renderValues(file: TemplateFile, setting: Setting, patient?: boolean): Part[];
  /** The value of one expression, written without delimiters. */
  evaluate(expression: TemplateFile, setting: Setting): Value;
  /** Fails if it does not compile, and runs nothing. */
  checkSyntax(file: TemplateFile, isExpression: boolean): void;
}
