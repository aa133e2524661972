import { type Rules, refuseConflict, type Value } from "../data/index.js";
import { AgcError, LIMITS, overLimit, Problems, placing } from "../diagnostics/index.js";
import { TemplateCompiler } from "./codegen/template-compiler.js";
import { withoutProseInComments } from "./comments.js";

import type { EngineOptions, Part, Piece, Setting, TemplateEngine, TemplateFile } from "./contract.js";
import type { Output, Program, Render } from "./runtime/index.js";
import { asLimit, HoleOutput, Library, PieceOutput, Run, TextOutput, ValueOutput } from "./runtime/index.js";
import { textOf } from "./runtime/realign.js";
import { Lexer } from "./syntax/lexer.js";
import { TemplateParser } from "./syntax/parser.js";

/** What a file is compiled as: a template, one whose `{{ }}` can be put off, or a bare expression. */
type Purpose = "text" | "holes" | "expression";

export function createEngine(options: EngineOptions): TemplateEngine {
  return new Engine(options.rules, new Library(options.extensions));
}

class Engine implements TemplateEngine {
  private readonly programs = new WeakMap<TemplateFile, Partial<Record<Purpose, Program>>>();
  private readonly tracingPrograms: typeof this.programs = new WeakMap();

  constructor(
    private readonly rules: Rules,
    private readonly library: Library,
  ) {}

  render(file: TemplateFile, setting: Setting): string {
    if (setting.tracing) return textOf(this.trace(file, setting));
    const text = this.run(file, setting, "text", TextOutput).result();
    return file.finalNewlines ? text + missingNewlines(text, file) : text;
  }

  trace(file: TemplateFile, setting: Setting): Piece[] {
    const { parts } = this.run(file, setting, "text", PieceOutput);
    const text = file.finalNewlines ? missingNewlines(textOf(parts), file) : "";
    if (text) parts.push({ text, from: file.source, at: file.source.text.length - 1, literal: false });
    return parts;
  }

  renderValues(file: TemplateFile, setting: Setting, patient = this.rules.expressions === "values"): Part[] {
    return this.run(file, setting, patient ? "holes" : "text", HoleOutput).parts;
  }

  evaluate(expression: TemplateFile, setting: Setting): Value {
    return this.run(expression, setting, "expression", ValueOutput).value;
  }

  checkSyntax(file: TemplateFile, isExpression: boolean): void {
    this.program(file, isExpression ? "expression" : "text", false);
  }

  private run<Kind extends Output>(
    file: TemplateFile,
    setting: Setting,
    purpose: Purpose,
    Output: new (render: Render) => Kind,
  ): Kind {
    const { library } = this;
    const rules = this.rulesOf(file);
    const programOf = (one: TemplateFile) => this.program(one, purpose, setting.tracing === true);
    const render = new Run({ rules, library, holes: purpose === "holes" }, setting, file, programOf);
    const output = new Output(render);
    if (render.tracer) {
      if (output instanceof PieceOutput) render.tracer.trace.parts = output.parts;
      setting.onTrace?.(render.tracer.trace);
    }
    render.into(output);
    return output;
  }

  private rulesOf({ syntax: { newlineSequence } }: TemplateFile): Rules {
    return newlineSequence === undefined ? this.rules : { ...this.rules, newlineSequence };
  }

  private program(file: TemplateFile, purpose: Purpose, tracing: boolean): Program {
    const programs = tracing ? this.tracingPrograms : this.programs;
    const known = programs.get(file) ?? {};
    programs.set(file, known);
    known[purpose] ??= placing(
      () => file.source.place(file.start),
      () => this.compile(file, purpose, tracing),
    );
    return known[purpose];
  }

  private compile(file: TemplateFile, purpose: Purpose, tracing: boolean): Program {
    if (file.source.text.length > LIMITS.sourceBytes) overLimit("sourceBytes");
    refuseConflict(file.source.text, file.source);
    try {
      return this.compileAs(file, file, purpose, tracing);
    } catch (error) {
      if (!(error instanceof AgcError) || purpose !== "holes" || !this.rules.guardText) throw error;
      const isExpression = (part: TemplateFile): boolean =>
        new Problems().attempt(() => this.compileAs(part, part, purpose, false)) !== undefined;
      return this.compileAs(file, withoutProseInComments(file, isExpression), purpose, tracing);
    }
  }

  /** `read` is the file, or a text with the same offsets. */
  private compileAs(file: TemplateFile, read: TemplateFile, purpose: Purpose, tracing: boolean): Program {
    const rules = this.rulesOf(file);
    const lexer = new Lexer(read, rules);
    if (purpose === "expression") lexer.startInExpression();
    try {
      const root = new TemplateParser(lexer, file, rules).parse();
      return new TemplateCompiler(file, this.library, {
        holes: purpose === "holes",
        tracing,
        rules,
      }).toProgram(root);
    } catch (error) {
      throw asLimit(error);
    }
  }
}

function missingNewlines(text: string, { finalNewlines: wanted = 0, syntax }: TemplateFile): string {
  let count = 0;
  while (count < wanted && text[text.length - 1 - count] === "\n") count++;
  return (syntax.newlineSequence ?? "\n").repeat(wanted - count);
}
