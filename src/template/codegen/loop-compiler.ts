import nodes from "nunjucks/src/nodes.js";
import type { Node, Of } from "../syntax/nodes.js";
import * as ast from "../syntax/nodes.js";
import { type Frame, firstOf } from "./frame.js";
import { StatementCompiler } from "./statement-compiler.js";

/** `for`, `break` and `continue`. */
export class LoopCompiler extends StatementCompiler {
  protected compileJump(node: Of<typeof ast.Jump>, frame: Frame): void {
    if (!frame.inLoop) this.refuse(node, `this \`${node.keyword}\` is not inside a loop`);
    this._emitLine(`${node.keyword};`);
  }

  protected compileLoop(node: Of<typeof ast.Loop>, frame: Frame): void {
    const setsLoop = this.mentions("loop") && firstOf(node, (one) => one instanceof ast.Target && one.name === "loop");
    if (setsLoop) this.refuse(setsLoop, "`loop` cannot be set inside a loop");
    if (!node.recursive) {
      this._emit("{");
      const sourceReads = this.readsOf(() => {
        this._emit("const source=");
        this.writeUsed(node.source, frame, takesItemsApart(node) ? "whole" : "keys");
        this._emit(";");
      });
      this.guarding(() => this.writeTurns(node, frame, "", sourceReads));
      this._emitLine("}");
      return;
    }
    const [buffer, recurse] = [this._tmpid(), this._tmpid()];
    const enclosing = this.inner(frame);
    enclosing.inLoop = false;
    this._emit(`const ${recurse}=(${buffer},source,depth)=>{`);
    this.writingTo(buffer, () => this.guarding(() => this.writeTurns(node, enclosing, `,${recurse},depth`)));
    this.write(frame, `};${recurse}(${this.buffer},`, node.source, ",0);\n");
  }

  /** As in Jinja2, `else` runs unless some turn has come to the end of the body. */
  private writeTurns(node: Of<typeof ast.Loop>, outer: Frame, recursion: string, sourceReads?: string): void {
    const { source, target, test, body, otherwise } = node;
    const pairs = target instanceof ast.Unpacking && target.targets.length === 2;
    const { tracing } = this.mode;
    if (tracing)
      this._emit(
        `const choice=r.tracer.choose("for",${this.startOf(source)},r.reads.length-${sourceReads ?? "[]"}.length,0);`,
      );
    this._emit(`const turns=new Turns(r,${this.site(source, { pairs })},source,`);
    if (test) this.writeLoopTest(target, test, outer, sourceReads);
    else this._emit("undefined");
    this._emitLine(`${recursion});let empty=true;`);

    const frame = this.inner(outer);
    frame.inLoop = true;
    frame.declareTargets(target);
    if (this.needsLoopVariable(node)) frame.declare("loop", "new Loop(turns,index)");
    if (!((this.mentions("break") || this.mentions("continue")) && firstOf(body, (one) => one instanceof ast.Jump))) {
      frame.sureRuns = this._tmpid();
      this._emit(`const ${frame.sureRuns}=turns.foresee(${this.timesOf(source, outer)});`);
    }
    this._emit("for(let index=0,item;(item=turns.take(index))!==undefined;index++){");
    if (tracing) this._emit("r.tracer.turn(choice,index);");
    this.enter(frame, body);
    this.assign(target, frame, "item");
    this.noteBound(target, frame, sourceReads, "item");
    this.write(frame, body, "empty=false;}\n");
    if (!otherwise) return;
    if (tracing) this._emit("r.tracer.turn(choice);");
    this._emit("if(empty)");
    this.writeScope(this.inner(outer), otherwise);
  }

  private writeLoopTest(target: Node, test: Node, outer: Frame, sourceReads?: string): void {
    const frame = this.inner(outer);
    frame.declareTargets(target);
    this._emit("(item)=>{");
    this.enter(frame, test);
    this.assign(target, frame, "item");
    this.noteBound(target, frame, sourceReads, "item");
    this._emit("return ");
    this.writeTruth(test, frame, "if");
    this._emit("}");
  }

  /** Includes see `loop` only where it is there, as in Jinja2. */
  private needsLoopVariable(loop: Of<typeof ast.Loop>): boolean {
    const isScoped = (node: Node) => node instanceof ast.NamedBlock && node.scoped;
    return loop.recursive || this.reads(loop.body, "loop") || (this.mentions("scoped") && !!firstOf(loop, isScoped));
  }

  /** The code for how often a loop is sure to run over the same source. */
  private timesOf(source: Node, outer: Frame): string {
    const varies = (node: Node): boolean => {
      if (node instanceof nodes.Symbol) return outer.find(node.value)?.slot !== this.top.find(node.value)?.slot;
      if (node instanceof ast.Call) return !(node.callee instanceof nodes.Symbol && node.callee.value === "range");
      return !(node instanceof nodes.Literal || node instanceof ast.Binary);
    };
    return outer.sureRuns && outer.conditions === 0 && !firstOf(source, varies) ? outer.sureRuns : "1";
  }
}

/** Whether a loop unpacks anything but the pairs of `map.items()`. */
function takesItemsApart({ target, source }: Of<typeof ast.Loop>): boolean {
  if (!(target instanceof ast.Unpacking)) return false;
  const method =
    source instanceof ast.Call && source.callee instanceof ast.Chain ? source.callee.steps.at(-1)?.key : undefined;
  const isItems = method instanceof nodes.Literal && method.value === "items";
  return !isItems || target.targets.some((one) => one instanceof ast.Unpacking);
}
