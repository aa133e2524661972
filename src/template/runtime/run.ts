import { isTrue, type Value, type ValueMap } from "../../data/index.js";
import type { Setting, TemplateFile } from "../contract.js";
import { applyByName, BoundFunction } from "./calls.js";
import { Context, type Program } from "./context.js";
import { HoleOutput } from "./holes.js";
import { itemsOf, lookUp } from "./lookup.js";
import { missingKey } from "./missing.js";
import type { Capture, Output } from "./output.js";
import { CapturedPieces } from "./pieces.js";
import { type Equipment, Render } from "./render.js";
import type { Linking } from "./templates.js";
import { TextOutput } from "./text-output.js";

/** A render's state, joined to the helpers that filters reach through it. */
export class Run extends Render implements Linking {
  imports: Linking["imports"] = undefined;
  private globals: Map<string, Value> | undefined = undefined;

  constructor(
    equipment: Equipment,
    setting: Setting,
    file: TemplateFile,
    readonly programOf: (file: TemplateFile) => Program,
  ) {
    super(equipment, setting, file);
  }

  into(output: Output): void {
    try {
      new Context(this, this.setting.scope).run(this.programOf(this.file), output);
    } catch (error) {
      throw this.explained(error);
    } finally {
      this.changes.undo();
    }
  }

  global(name: string): Value | undefined {
    this.globals ??= new Map();
    if (!this.globals.has(name)) {
      const found = this.equipment.library.global(name);
      if (found === undefined) return undefined;
      this.globals.set(name, typeof found === "function" ? new BoundFunction(this, name, found) : found);
    }
    return this.globals.get(name);
  }

  capture(): Capture {
    if (this.equipment.holes) return new HoleOutput(this, false);
    return this.tracer ? new CapturedPieces(this) : new TextOutput(this);
  }

  items(value: Value): Value[] {
    return itemsOf(this, value);
  }

  item(value: Value, key: Value): Value {
    const found = lookUp(this, value, key, false);
    return found === undefined ? missingKey(this, value, key) : found;
  }

  attribute(value: Value, name: string): Value {
    const found = lookUp(this, value, name, true);
    return found === undefined ? missingKey(this, value, name) : found;
  }

  filter(name: string, args: Value[], keywords?: ValueMap): Value {
    return applyByName(this, "filter", name, args, keywords);
  }

  test(name: string, args: Value[], keywords?: ValueMap): boolean {
    return isTrue(applyByName(this, "test", name, args, keywords));
  }
}
