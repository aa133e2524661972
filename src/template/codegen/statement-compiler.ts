import nodes from "nunjucks/src/nodes.js";
import type { Piece } from "../contract.js";
import type { MacroShape } from "../runtime/index.js";
import type { Node, Of } from "../syntax/nodes.js";
import * as ast from "../syntax/nodes.js";
import { ExpressionCompiler } from "./expression-compiler.js";
import { Frame, reads } from "./frame.js";

/** Output, assignments, conditions and macros. */
export class StatementCompiler extends ExpressionCompiler {
  /** The outermost scope of the template, whose variables its blocks and importers see. */
  protected readonly top = new Frame(this._tmpid());
  /** Whether the template has extended another by this point. */
  protected extended: "no" | "perhaps" | "surely" = "no";
  private readonly mentioned = new Map<string, boolean>();

  protected inner(outer: Frame): Frame {
    return new Frame(this._tmpid(), outer);
  }

  /** A word that is not in the text is not in the tree, which takes far longer to search. */
  protected mentions(word: string): boolean {
    if (!this.mentioned.has(word)) this.mentioned.set(word, this.file.source.text.includes(word));
    return this.mentioned.get(word) === true;
  }

  protected reads(body: Node, name: string): boolean {
    return this.mentions(name) && reads(body, name);
  }

  /** Surveys what will run in a scope, and makes its variables. */
  protected enter(frame: Frame, ...contents: Node[]): void {
    for (const node of contents) frame.findNames(node);
    if (this.keepsCopies) this._emitLine(`const ${frame.id}_=c.keepingCopies();`);
    if (frame.initial.length > 0) this._emitLine(`const ${frame.id}=[${frame.initial}];`);
  }

  protected writingTo(buffer: string, write: () => void): void {
    const outer = this.buffer;
    this.buffer = buffer;
    write();
    this.buffer = outer;
  }

  /** Starts a statement that does not run once the template has extended another. Gives whether to write it at all. */
  protected unlessExtended(applies: boolean): boolean {
    if (applies && this.extended === "perhaps") this._emit("if(!parent)");
    return !applies || this.extended !== "surely";
  }

  protected compileOutput(node: nodes.Output, frame: Frame): void {
    node.children.forEach((child) => {
      if (!this.unlessExtended(frame.yieldsToParent)) return;
      if (child instanceof nodes.TemplateData) this.writeText(child);
      else this.writePrint(node, child, frame);
    });
  }

  private writeText({ value: text, colno: at }: nodes.TemplateData): void {
    const piece: Piece = { text, from: this.file.source, at, literal: true };
    this._emitLine(`${this.buffer}.text(${this.constant(piece)});`);
  }

  private writePrint(tag: Node, value: Node, frame: Frame): void {
    if (this.mode.holes) this.write(frame, `${this.buffer}.hole(${this.site(tag)},()=>`, value, ");\n");
    else {
      const { file } = this;
      const { colno: at } = tag;
      const { text } = file.source;
      const followsZero = text[at - 1] === "0" && /[ [,]0+$/.test(text.slice(Math.max(at - 10, 0), at));
      const site = this.constant({ file, at, spelledOut: isSpelledOut(value), followsZero });
      this.write(frame, `${this.buffer}.print(${site},r.reads.length,`, value, ");\n");
    }
  }

  protected compileDo(node: Of<typeof ast.Do>, frame: Frame): void {
    this.write(frame, "(", node.value, ");\n");
  }

  protected compileIf(node: nodes.If, frame: Frame): void {
    const writeBranches = ({ cond, body, else_ }: nodes.If): void => {
      this._emit("if(");
      this.writeTruth(cond, frame, "branch");
      this.write(frame, "){\n", body, "}");
      if (else_ instanceof nodes.If) {
        this._emit("else ");
        writeBranches(else_);
      } else if (else_) this.write(frame, "else{\n", else_, "}");
    };
    frame.conditions++;
    this.guarding(() => writeBranches(node));
    frame.conditions--;
  }

  /** When tracing, the guard that the statements of `write` enter is left after them, however they end. */
  protected guarding(write: () => void): void {
    if (this.mode.tracing) this._emit("{const within=r.tracer.within;try{");
    write();
    if (this.mode.tracing) this._emit("}finally{r.tracer.within=within}}");
  }

  /** Leaves in `x` the value for a target, and gives what `readsOf` does. */
  private writeValueFor(target: Node, value: Node, frame: Frame): string | undefined {
    return this.readsOf(() => {
      this._emit("x=");
      this.writeUsed(value, frame, target instanceof ast.Target ? "itself" : "whole");
      this._emit(";");
    });
  }

  protected compileAssign(node: Of<typeof ast.Assign>, frame: Frame): void {
    const reads = this.writeValueFor(node.target, node.value, frame);
    this.assign(node.target, frame, "x");
    this.noteBound(node.target, frame, reads);
  }

  /** When tracing, gives the name of a variable that holds what is read by the statements that `write` makes. */
  protected readsOf(write: () => void): string | undefined {
    const reads = this.mode.tracing ? this._tmpid() : undefined;
    if (reads) this._emit(`let ${reads}=r.reads.length;`);
    write();
    if (reads) this._emit(`${reads}=r.reads.slice(${reads});`);
    return reads;
  }

  protected noteBound(target: Node, frame: Frame, reads: string | undefined, item = "undefined"): void {
    if (reads === undefined) return;
    if (target instanceof ast.Target || target instanceof ast.AttributeTarget) {
      const { name } = target;
      const value = target instanceof ast.Target ? frame.find(name)?.slot : "assigned";
      this._emitLine(`r.tracer.bound(${this.site(target)},${JSON.stringify(name)},${value},${reads},${item});`);
    } else if (target instanceof ast.Unpacking)
      for (const one of target.targets) this.noteBound(one, frame, reads, item);
  }

  /** Sets `target` to what the code `value` gives. */
  protected assign(target: Node, frame: Frame, value: string, exported = true): void {
    if (target instanceof ast.Target) {
      const { name } = target;
      const slot = frame.find(name)?.slot;
      if (this.mode.holes) this._emit(`r.changes.keep(${frame.id});`);
      this._emitLine(`${slot}=${value};`);
      if (frame === this.top) this._emitLine(`c.publish(${JSON.stringify(name)},${slot},${exported});`);
    } else if (target instanceof ast.AttributeTarget) {
      if (this.mode.tracing) this._emit(`var assigned=${value};`);
      this.write(frame, `setAttribute(r,${this.site(target, { name: target.name })},${value},`, target.owner, ");\n");
    } else if (target instanceof ast.Unpacking) {
      const items = this._tmpid();
      this._emitLine(`const ${items}=unpack(r,${this.site(target)},${value},${target.targets.length});`);
      for (const [index, one] of target.targets.entries()) this.assign(one, frame, `${items}[${index}]`);
    }
  }

  protected compileSetBlock(node: Of<typeof ast.SetBlock>, outer: Frame): void {
    const frame = this.inner(outer);
    frame.yieldsToParent = false;
    this._emit("{");
    const reads = this.readsOf(() =>
      this.capture(node, frame, this.mode.tracing ? "new CapturedPieces(r)" : "new TextOutput(r)"),
    );
    this.assign(node.target, outer, "x");
    this.noteBound(node.target, outer, reads);
    this._emitLine("}");
  }

  protected compileFilterBlock(node: Of<typeof ast.FilterBlock>, outer: Frame): void {
    this._emit("{const readFrom=r.reads.length;");
    const body = this.capture(node, this.inner(outer), "r.capture()");
    this._emitLine(`${this.buffer}.filtered(${this.site(node)},readFrom,x,${body});}`);
  }

  /** Leaves the filtered text of a block in `x`, and gives the name of its output. It is no function, so that `break` works inside it. */
  private capture({ body, value }: { body: Node; value: Node }, frame: Frame, output: string): string {
    const buffer = this._tmpid();
    this.writingTo(buffer, () => {
      this._emit(`const ${buffer}=${output};`);
      this.enter(frame, body);
      this.write(frame, body, "x=", value, ";");
    });
    return buffer;
  }

  protected compileCaptured(): void {
    this._emit(`r.captured(${this.buffer},${this.constant(this.file)})`);
  }

  protected compileWith({ values, targets, body }: Of<typeof ast.With>, outer: Frame): void {
    const frame = this.inner(outer);
    for (const target of targets) frame.declareTargets(target);
    this._emit("{");
    this.enter(frame, body);
    targets.forEach((target, index) => {
      const reads = this.writeValueFor(target, values[index] as Node, outer);
      this.assign(target, frame, "x");
      this.noteBound(target, frame, reads);
    });
    this.write(frame, body, "}\n");
  }

  protected compileAutoescape(node: Of<typeof ast.Autoescape>, frame: Frame): void {
    this.write(frame, `refuseEscaping(${this.site(node)},`, node.value, ");");
    this.writeScope(this.inner(frame), node.body);
  }

  protected writeScope(frame: Frame, body: Node): void {
    this._emit("{");
    this.enter(frame, body);
    this.write(frame, body, "}\n");
  }

  /** The function gets one value for each parameter, then `caller`, `kwargs` and `varargs`. */
  protected compileMacroLiteral(node: Of<typeof ast.MacroLiteral>, outer: Frame): void {
    const { parameters, body } = node;
    const names = parameters.map(({ target }) => target.name);
    const frame = this.inner(outer);
    frame.inLoop = frame.yieldsToParent = false;
    for (const [index, name] of names.entries()) frame.declare(name, `given[${index}]`);
    const [caller, kwargs, varargs] = ["caller", "kwargs", "varargs"].map((name, index) => {
      const implied = !names.includes(name) && this.reads(body, name);
      if (implied) frame.declare(name, `given[${names.length + index}]`);
      return implied;
    }) as [boolean, boolean, boolean];
    const ownCaller = parameters.find(({ target }) => target.name === "caller" && reads(body, "caller"));
    if (ownCaller && !ownCaller.fallback) this.refuse(ownCaller, "a parameter named `caller` needs a default");

    const shape: MacroShape = {
      name: node.name,
      file: this.file,
      names,
      caller: caller || ownCaller !== undefined,
      kwargs,
      varargs,
    };
    this.writingTo(this._tmpid(), () => {
      this._emit(`new Macro(r,${this.constant(shape)},(${this.buffer},given,site)=>{`);
      this.enter(frame, ...parameters, body);
      this.write(frame, ...parameters, body, "})");
    });
  }

  protected compileParameter({ target: { name }, fallback }: Of<typeof ast.Parameter>, frame: Frame): void {
    const slot = frame.find(name)?.slot;
    this.write(frame, `if(${slot}===undefined)${slot}=`, fallback ?? `notGiven(r,site,${JSON.stringify(name)})`, ";\n");
  }

  protected compileCallBlock(node: Of<typeof ast.CallBlock>, frame: Frame): void {
    this.writePrint(node, node.call, frame);
  }
}

function isSpelledOut(node: Node | null | undefined): boolean {
  if (node instanceof nodes.InlineIf) return isSpelledOut(node.body) && isSpelledOut(node.else_);
  return !node || node instanceof nodes.Literal;
}
