import { type Rules, tuple, type Value, type ValueMap } from "../../data/index.js";
import { didYouMean, fail } from "../../diagnostics/index.js";
import type { TemplateFile } from "../file.js";
import type { Site } from "../site.js";
import { Invokable } from "../special-values.js";
import type { Output } from "./output.js";
import type { Render } from "./render.js";

export interface MacroShape {
  /** The body of a `call` block has none. */
  readonly name: string | null;
  readonly file: TemplateFile;
  readonly names: readonly string[];
  /** Whether the body reads these, and so takes them. */
  readonly caller: boolean;
  readonly kwargs: boolean;
  readonly varargs: boolean;
}

export class Macro extends Invokable {
  readonly description = "a macro";

  constructor(
    private readonly render: Render,
    private readonly shape: MacroShape,
    private readonly body: (output: Output, given: (Value | undefined)[], site: Site) => void,
  ) {
    super();
  }

  invoke(args: Value[], keywords: ValueMap | undefined): Value {
    const { render } = this;
    const { site } = render;
    const given = this.bind(args, keywords);
    const output = render.capture();
    render.enter(site, "called from");
    this.body(output, given, site);
    render.leave();
    return render.captured(output, this.shape.file);
  }

  /** A value for each parameter that was given, then `caller`, `kwargs` and `varargs`. It uses `keywords` up. */
  private bind(args: Value[], keywords: ValueMap | undefined): (Value | undefined)[] {
    const { names, caller, kwargs, varargs } = this.shape;
    if (args.length > names.length && !varargs) {
      fail(`${this.title} takes ${names.length} argument${names.length === 1 ? "" : "s"}, not ${args.length}`);
    }
    const take = (name: string) => {
      const value = keywords?.get(name);
      keywords?.delete(name);
      return value;
    };
    const given = names.map((name, index) => (index < args.length ? args[index] : take(name)));
    if (caller) given[names.length] = take("caller") ?? this.noCaller();
    if (kwargs) given[names.length + 1] = keywords ?? new Map();
    else if (keywords) for (const keyword of keywords.keys()) this.refuse(keyword as string);
    if (varargs) given[names.length + 2] = tuple(args.slice(names.length));
    return given;
  }

  private refuse(keyword: string): never {
    const { names } = this.shape;
    if (names.includes(keyword)) fail(`${this.title} is given \`${keyword}\` twice`);
    if (keyword === "caller") fail(`${this.title} never uses \`caller\`, so it takes no \`call\` block`);
    return fail(`${this.title} has no parameter \`${keyword}\``, { hint: didYouMean(keyword, names) });
  }

  private noCaller(): Value {
    const { render } = this;
    return render.missing(render.site, () => [
      `${this.title} uses \`caller\`, but has none`,
      "call it with `{% call %}`",
    ]);
  }

  private get title(): string {
    return this.shape.name === null ? "this `call` block" : `the macro \`${this.shape.name}\``;
  }

  override attribute(name: string): Value | undefined {
    const { shape } = this;
    if (name === "name" || name === "caller") return shape[name];
    if (name === "arguments") return tuple(shape.names);
    if (name === "explicit_caller") return shape.names.includes("caller");
    if (name === "catch_kwargs") return shape.kwargs;
    return name === "catch_varargs" ? shape.varargs : undefined;
  }

  override toText(rules: Rules): string {
    const { name } = this.shape;
    if (rules.printing === "python") return `<Macro ${name === null ? "anonymous" : `'${name}'`}>`;
    return fail("a macro cannot be printed", { hint: `to call it, write \`${name ?? "caller"}()\`` });
  }
}

/** A parameter with no default that the call at `site` left out. */
export function notGiven(render: Render, site: Site, name: string): Value {
  return render.missing(site, () => [`the macro uses \`${name}\`, which this call does not give`]);
}
