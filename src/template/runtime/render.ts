import { isTrue, type Rules, toText, type Value, type ValueMap } from "../../data/index.js";
import { AgcError, fail, LIMITS, overLimit, type Warn } from "../../diagnostics/index.js";
import type { Call, Host } from "../callable.js";
import { NotReady, type Setting, type TemplateFile } from "../contract.js";
import { foreignBracesHint, notesOf, placeOf, type Site, type Trail } from "../site.js";
import { Undefined } from "../special-values.js";
import type { Read } from "../trace.js";
import { applyByName, BoundFunction } from "./calls.js";
import { Changes } from "./changes.js";
import { Context, type Program } from "./context.js";
import { HoleOutput } from "./holes.js";
import type { Library, Role } from "./library.js";
import { itemsOf, lookUp } from "./lookup.js";
import { missingKey } from "./missing.js";
import { type Output, TextOutput } from "./output.js";
import { CapturedPieces } from "./pieces.js";
import type { ImportedTemplate } from "./templates.js";
import { Tracer } from "./tracing.js";

/** What the engine gives to a render. */
export interface Equipment {
  readonly rules: Rules;
  readonly library: Library;
  /** Whether this is a values file whose expressions stay values. */
  readonly holes: boolean;
  programOf(file: TemplateFile): Program;
}

/** A recursion that branches can run as long as any loop, and a call takes about this many times as long as a turn. */
const TURNS_FOR_A_CALL = 10;

/** One run of one template, with all that it includes. */
export class Render implements Call {
  readonly rules: Rules;
  readonly host: Host;
  readonly changes: Changes;
  readonly tracer: Tracer | undefined;
  readonly imports = new Map<TemplateFile, ImportedTemplate>();
  private readonly globals = new Map<string, Value>();
  /** What is being done. Whatever can fail sets it first, so an error finds its place here. */
  site: Site;
  trail: Trail | undefined = undefined;
  /** Stays empty unless the setting asks for tracing. */
  reads: Read[] = [];
  /** A limit was passed, and no hole may keep that error for later. */
  exhausted = false;
  private turns = 0;

  constructor(
    readonly equipment: Equipment,
    readonly setting: Setting,
    private readonly file: TemplateFile,
  ) {
    this.rules = setting.rules ? { ...equipment.rules, ...setting.rules } : equipment.rules;
    this.tracer = setting.tracing ? new Tracer(this, file) : undefined;
    this.host = this.tracer?.watched(setting.host) ?? setting.host;
    this.changes = new Changes(this.rules.isolateChanges);
    this.site = { file, at: file.start };
  }

  run(output: Output): void {
    try {
      new Context(this, this.setting.scope).run(this.equipment.programOf(this.file), output);
    } catch (error) {
      throw this.explained(error);
    } finally {
      this.changes.undo();
    }
  }

  /** The error, with the place and the trail of what is being done if it has no place. */
  explained(thrown: unknown): unknown {
    const error = asLimit(thrown);
    if (error instanceof NotReady && !error.from) [error.from, error.at] = [this.site.file.source, this.site.at];
    if (!(error instanceof AgcError)) return error;
    const notes = notesOf(this.trail);
    const place = placeOf(this.site);
    return error.map((one) => (one.place ? one : { ...one, place, notes: [...(one.notes ?? []), ...notes] }));
  }

  /** An undefined value, which when used blames the spot where it arose. */
  missing(
    site: Site,
    explain: () => [message: string, hint?: string, path?: string],
    strict = this.rules.strictUndefined,
  ): Undefined {
    const { trail } = this;
    return new Undefined(strict, () => {
      const [message, hint, path] = explain();
      const foreign = foreignBracesHint(site);
      const missing = foreign ? undefined : path;
      return fail(message, { place: placeOf(site), notes: notesOf(trail), hint: foreign ?? hint, missing });
    });
  }

  /** Goes into an include, macro or block. An error leaves the trail as it is, for `explained`. */
  enter(site: Site, message: string): void {
    const depth = (this.trail?.depth ?? 0) + 1;
    if (depth > LIMITS.depth) this.exceed("depth", site);
    this.countTurns(site, TURNS_FOR_A_CALL);
    this.trail = { message, site, outer: this.trail, depth };
  }

  leave(): void {
    const { site, outer } = this.trail as Trail;
    this.site = site;
    this.trail = outer;
  }

  countTurns(site: Site, turns: number): void {
    this.turns += turns;
    if (this.turns > LIMITS.loopTurns) this.exceed("loopTurns", site);
  }

  exceed(limit: keyof typeof LIMITS, site = this.site): never {
    this.site = site;
    this.exhausted = true;
    return overLimit(limit);
  }

  global(name: string): Value | undefined {
    if (!this.globals.has(name)) {
      const found = this.equipment.library.global(name);
      if (found === undefined) return undefined;
      this.globals.set(name, typeof found === "function" ? new BoundFunction(this, name, found) : found);
    }
    return this.globals.get(name);
  }

  /** Where a macro, or a recursive loop, writes what it will give as a value. */
  capture(): Output & { result(): Value } {
    if (this.equipment.holes) return new HoleOutput(this, false);
    return this.tracer ? new CapturedPieces(this) : new TextOutput(this);
  }

  get template(): string {
    return this.site.file.source.name;
  }

  get hasSecrets(): boolean {
    return this.setting.hasSecrets?.() ?? false;
  }

  readonly warn: Warn = (message, details) =>
    this.setting.warn(message, { ...details, place: details?.place ?? placeOf(this.site) });

  text(value: Value): string {
    return typeof value === "string" ? value : toText(value, this.rules, this.warn);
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

  has(role: Role, name: string): boolean {
    return this.equipment.library.find(role, name) !== undefined;
  }

  beforeChange(container: Value[] | ValueMap): void {
    this.changes.keepOriginal(container);
    if (!this.rules.isolateChanges) this.setting.onLastingChange?.();
  }
}

/** JavaScript's own limits, as agc's. Any other error is given back as it is. */
export function asLimit(error: unknown): unknown {
  if (!(error instanceof RangeError)) return error;
  try {
    if (/call stack/.test(error.message)) overLimit("depth");
    if (/string length/.test(error.message)) overLimit("outputBytes");
    if (/array length|maximum size/.test(error.message)) overLimit("range");
  } catch (limit) {
    return limit;
  }
  return error;
}
