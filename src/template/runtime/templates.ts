// `include`, `import` and `extends`.

import { Opaque, type Value } from "../../data/index.js";
import { AgcError, didYouMean, fail } from "../../diagnostics/index.js";
import { asText, defined } from "../builtins/index.js";
import type { TemplateFile } from "../contract.js";
import { notesOf, type Site } from "../site.js";
import { Undefined } from "../special-values.js";
import type { OwnLine } from "../syntax/tokens.js";
import { Context, type Program } from "./context.js";
import type { Output } from "./output.js";
import type { Render } from "./render.js";
import { TextOutput } from "./text-output.js";

/** A render that can reach other templates. */
export interface Linking extends Render {
  /** The templates that were imported without context. */
  imports: Map<TemplateFile, ImportedTemplate> | undefined;
  programOf(file: TemplateFile): Program;
}

interface IncludeSite extends Site {
  readonly ignoreMissing: boolean;
  readonly ownLine: OwnLine | undefined;
}

export function include(
  render: Linking,
  site: IncludeSite,
  output: Output,
  choices: Value,
  context: Context,
  values: [string, Value][],
): void {
  render.site = site;
  const inner = defined(choices) ?? [];
  const names = (Array.isArray(inner) ? inner : [choices]).filter((name) => !(name instanceof Undefined)).map(nameIn);
  let file: TemplateFile | undefined;
  for (const name of names) file ??= render.setting.load(name, site.file);
  if (!file) {
    if (!site.ignoreMissing) notFound(names);
    return;
  }
  for (const [name, value] of values) context.variables.set(name, value);
  const program = entered(render, site, "included from", file);
  if (site.ownLine) output.indented(site, site.ownLine, (inside) => context.run(program, inside));
  else context.run(program, output);
  render.leave();
}

/** Without a context a template runs once in a render, and all who import it share its variables. */
export function importTemplate(render: Linking, site: Site, name: Value, context?: Context): ImportedTemplate {
  const file = load(render, site, name);
  const known = context ? undefined : render.imports?.get(file);
  if (known) return known;
  const own = context ?? new Context(render);
  const output = new TextOutput(render);
  own.run(entered(render, site, "imported from", file), output);
  render.leave();
  const imported = new ImportedTemplate(render, file, own, output);
  if (!context) render.imports = (render.imports ?? new Map()).set(file, imported);
  return imported;
}

export class ImportedTemplate extends Opaque {
  readonly description = "an imported template";

  constructor(
    private readonly render: Render,
    private readonly file: TemplateFile,
    private readonly context: Context,
    private readonly output: TextOutput,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return this.context.exported?.has(name) ? this.context.variables.get(name) : undefined;
  }

  /** `from … import name`. */
  take(site: Site, name: string): Value {
    const value = this.attribute(name);
    if (value !== undefined) return value;
    const { render, file, context } = this;
    return render.missing(site, () => [
      `\`${file.source.name}\` has no \`${name}\``,
      didYouMean(name, context.exported ?? []),
    ]);
  }

  override toText(): string {
    return this.output.result();
  }

  override toRepr(): string {
    return fail(`${this.description} cannot be printed inside a list or map`);
  }
}

/** Puts the parent's blocks under this template's, and gives what renders the parent once this template is done. */
export function extend(
  render: Linking,
  site: Site,
  context: Context,
  earlier: unknown,
  name: Value,
): (to: Output) => void {
  const file = load(render, site, name);
  if (earlier) fail("this template has already extended another");
  const program = entered(render, site, "extended from", file);
  render.leave();
  context.addBlocks(program);
  return (output) => {
    render.enter(site, "extended from");
    program.root(render, context, output);
    render.leave();
  };
}

function nameIn(value: Value): string {
  return asText(value, "the name of a template");
}

function load(render: Linking, site: Site, value: Value): TemplateFile {
  render.site = site;
  const name = nameIn(value);
  return render.setting.load(name, site.file) ?? notFound([name]);
}

function notFound(names: string[]): never {
  if (names.length === 0) fail("no template is named here");
  return fail(`there is no template ${names.map((name) => `\`${name}\``).join(" or ")}`, {
    hint: "give its path from this file, the module, the root or one of the `templates.includePaths`",
  });
}

/** Enters `file` and gives its program. A mistake in its syntax gets the trail that led to it. */
function entered(render: Linking, site: Site, message: string, file: TemplateFile): Program {
  render.tracer?.loaded(site, "template", file.source.name);
  render.enter(site, message);
  try {
    return render.programOf(file);
  } catch (error) {
    throw error instanceof AgcError ? error.map((one) => ({ ...one, notes: notesOf(render.trail) })) : error;
  }
}
