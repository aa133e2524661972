import type nodes from "nunjucks/src/nodes.js";
import { type Program, RUNTIME } from "../runtime/index.js";
import type * as ast from "../syntax/nodes.js";
import type { Node, Of } from "../syntax/nodes.js";
import { Frame } from "./frame.js";
import { LoopCompiler } from "./loop-compiler.js";

type Factory = (constants: unknown[]) => Program;

/** The code holds none of a template's text, so those that differ only in that share it, and what V8 learns of it. */
const FACTORIES = new Map<string, Factory>();

function factoryOf(code: string): Factory {
  let factory = FACTORIES.get(code);
  if (!factory) {
    factory = new Function(...Object.keys(RUNTIME), `"use strict";return(function(s){${code}})`)(
      ...Object.values(RUNTIME),
    ) as Factory;
    FACTORIES.set(code, factory);
  }
  return factory;
}

/** A whole template, and the tags that join it to others. */
export class TemplateCompiler extends LoopCompiler {
  private readonly blocks = new Map<string, Of<typeof ast.NamedBlock>>();

  toProgram(root: Node): Program {
    this.buffer = "o";
    this.top.yieldsToParent = true;
    // The brackets tell V8 to compile a function at once, and not to scan it now and parse it again later.
    this._emit("return{root:(function(r,c,o){let parent;");
    this.writeBody(root, this.top);
    this._emit("parent?.(o)}),blocks:new Map([");
    // A block that is met on the way is added to the map, and so to this loop.
    for (const [name, { body }] of this.blocks) {
      const frame = new Frame(this._tmpid());
      if (this.reads(body, "super")) frame.declare("super", `blockAt(r,c,${JSON.stringify(name)},level+1)`);
      this._emit(`[${JSON.stringify(name)},(r,c,o,level)=>{`);
      this.writeBody(body, frame);
      this._emitLine("}],");
    }
    this._emit("])}");
    return factoryOf(this.getCode())(this.constants);
  }

  private writeBody(body: Node, frame: Frame): void {
    if (this.reads(body, "self")) frame.declare("self", "new Blocks(r,c)");
    this._emit("let x;");
    this.enter(frame, body);
    this.compile(body, frame);
  }

  /** The context for another template or a scoped block: this one, with the variables that can be seen here. */
  private derivedContext(frame: Frame): string {
    const slots = frame.slots();
    return `c.derive(${this.constant([...slots.keys()])},[${[...slots.values()]}])`;
  }

  protected compileNamedBlock(node: Of<typeof ast.NamedBlock>, frame: Frame): void {
    const { name, scoped, required } = node;
    if (this.blocks.has(name)) this.refuse(node, `there is already a block named \`${name}\` in this template`);
    this.blocks.set(name, node);
    if (!this.unlessExtended(frame === this.top)) return;
    const context = scoped ? `${this.derivedContext(frame)}.withBlocksOf(c)` : "c";
    this._emitLine(`writeBlock(r,${this.site(node, { name, required })},${context},${this.buffer});`);
  }

  protected compileExtends(node: nodes.Extends, frame: Frame): void {
    if (frame !== this.top) this.refuse(node, "`extends` cannot be inside a loop, macro or block");
    this.write(frame, `parent=extend(r,${this.site(node)},c,parent,`, node.template, ");\n");
    if (this.extended !== "surely") this.extended = frame.conditions === 0 ? "surely" : "perhaps";
  }

  protected compileInclusion(node: Of<typeof ast.Inclusion>, frame: Frame): void {
    const { template, values, ignoreMissing, withContext, ownLine } = node;
    const context = withContext ? this.derivedContext(frame) : "new Context(r)";
    const site = this.site(node, { ignoreMissing, ownLine });
    this.write(frame, `include(r,${site},${this.buffer},`, template, `,${context},`, values, ");\n");
  }

  protected compileImporting(node: Of<typeof ast.Importing>, frame: Frame): void {
    const imported = this._tmpid();
    const context = node.withContext ? this.derivedContext(frame) : "undefined";
    this.write(frame, `const ${imported}=importTemplate(r,${this.site(node)},`, node.template, `,${context});\n`);
    for (const one of node.names) {
      const value =
        one.name === undefined ? imported : `${imported}.take(${this.site(one)},${JSON.stringify(one.name)})`;
      this.assign(one.target, frame, value, false);
    }
  }
}
