import type { Value } from "../../data/index.js";
import { Lazy } from "../../template/index.js";
import { Bundle, type Named, Names } from "../../values/index.js";

/** A rule serves many modules, so none may hide these with a value of its own. */
const NEVER_HIDDEN = ["env", "conf", "project"];

/** A rule's own names, over those of the output's module. Each is worked out only if the rule reads it. */
export class RuleNames extends Names {
  constructor(
    private readonly given: Readonly<Record<string, () => Value | undefined>>,
    private readonly shared: Names,
    private readonly ofModule: () => Names,
    private readonly missed: Set<string>,
  ) {
    super(new Bundle([]));
  }

  override find(name: string): Named | undefined {
    if (Object.hasOwn(this.given, name)) return this.given[name]?.();
    const globals = NEVER_HIDDEN.includes(name) ? this.shared.find("agc") : undefined;
    const found = globals instanceof Lazy ? globals.child(name) : this.ofModule().find(name);
    if (found === undefined) this.missed.add(name);
    return found;
  }

  override names(): string[] {
    return [...Object.keys(this.given), ...this.ofModule().names()];
  }
}
