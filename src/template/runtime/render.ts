import { type Rules, toText, type Value, type ValueMap } from "../../data/index.js";
import { AgcError, fail, LIMITS, overLimit, shortLived, type Warn } from "../../diagnostics/index.js";
import type { Call, Host } from "../callable.js";
import { NotReady, type Setting, type TemplateFile } from "../contract.js";
import { foreignBracesHint, notesOf, placeOf, type Site, type Trail } from "../site.js";
import { Undefined } from "../special-values.js";
import type { Read } from "../trace.js";
import { Changes } from "./changes.js";
import type { Library, Role } from "./library.js";
import type { Capture } from "./output.js";
import { Shapes } from "./shapes.js";
import { Tracer } from "./tracing.js";

/** What the engine gives to a render. */
export interface Equipment {
  readonly rules: Rules;
  readonly library: Library;
  /** Whether this is a values file whose expressions stay values. */
  readonly holes: boolean;
}

/** A recursion that branches can run as long as any loop, and a call takes about this many times as long as a turn. */
const TURNS_FOR_A_CALL = 10;

/** The state of one run of one template, with all that it includes. Every helper takes it, and `Run` completes it. */
export abstract class Render implements Call {
  readonly rules: Rules;
  readonly host: Host;
  readonly changes: Changes;
  /** Only where the layout of printed text matters. */
  readonly shapes: Shapes | undefined;
  /** What a macro or a block gave last. */
  lastCaptured: Value = null;
  readonly tracer: Tracer | undefined;
  /** What is being done. Whatever can fail sets it first, so an error finds its place here. */
  site: Site;
  trail: Trail | undefined = undefined;
  /** Stays empty unless the setting asks for tracing. */
  reads: Read[] = [];
  /** A limit was passed, and no hole may keep that error for later. */
  exhausted = false;
  /** A map was made with safe text as a key, which only Jinja2 keeps as that. */
  hasSafeKeys = false;
  private turns = 0;

  constructor(
    readonly equipment: Equipment,
    readonly setting: Setting,
    protected readonly file: TemplateFile,
  ) {
    this.rules = setting.rules ? { ...equipment.rules, ...setting.rules } : equipment.rules;
    this.shapes =
      setting.printing || setting.tracing || (equipment.holes && this.rules.guardText) ? new Shapes() : undefined;
    this.tracer = setting.tracing ? new Tracer(this, file) : undefined;
    this.host = this.tracer?.watched(setting.host) ?? setting.host;
    this.changes = new Changes(this.rules.isolateChanges);
    this.site = { file, at: file.start };
  }

  /** What a macro or a block of `file` has written, as a value. */
  captured(output: Capture, file: TemplateFile): Value {
    const result = output.result();
    this.lastCaptured = result;
    return typeof result === "string" && this.setting.captured ? this.setting.captured(result, file) : result;
  }

  abstract global(name: string): Value | undefined;
  abstract capture(): Capture;
  abstract items(value: Value): Value[];
  abstract item(value: Value, key: Value): Value;
  abstract attribute(value: Value, name: string): Value;
  abstract filter(name: string, args: Value[], keywords?: ValueMap): Value;
  abstract test(name: string, args: Value[], keywords?: ValueMap): boolean;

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

  get template(): string {
    return this.site.file.source.name;
  }

  get hasSecrets(): boolean {
    return this.setting.hasSecrets?.() ?? false;
  }

  readonly warn: Warn = shortLived((message, details) =>
    this.setting.warn(message, { ...details, place: details?.place ?? placeOf(this.site) }),
  );

  text(value: Value): string {
    if (typeof value === "string") return value;
    if (typeof value === "number") return String(value);
    if (this.hasSafeKeys && this.rules.printing === "python" && (value instanceof Map || Array.isArray(value)))
      this.warn("Jinja2 would print `Markup(…)` around a key that is safe text, and agc does not");
    return toText(value, this.rules, this.warn);
  }

  has(role: Role, name: string): boolean {
    return this.equipment.library.find(role, name) !== undefined;
  }

  noteDefault(taken: boolean): void {
    this.tracer?.choose("default", this.site, this.reads.length, taken);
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
