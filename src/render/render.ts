import { basename, posix, resolve } from "node:path";
import type { Files } from "../compile/build.js";
import { type Answers, forms, type Question, Unanswered } from "../compile/forms.js";
import type { FolderContext, Job } from "../compile/job.js";
import { OutputRenderer } from "../compile/output-renderer.js";
import { cutPart, type Part, refuseEmptyPart } from "../compile/part.js";
import { Planner } from "../compile/planner.js";
import { readYaml, type Value } from "../data/index.js";
import { AgcError, type Diagnostic, Source } from "../diagnostics/index.js";
import { isInside, type Project, templateEndings } from "../project/index.js";
import { checkFor } from "../validate/syntax.js";
import { type Cell, openWorkspace, parsePath, type Resolver } from "../values/index.js";
import { allowed, type Input, isFolder, looseContext, looseResolver, sourceOf, type ValuesOptions } from "./inputs.js";
import { warnOfEmptyFolder, warnOfSkippedFilters } from "./skipped.js";
import { looseValues } from "./values.js";

export interface RenderOptions extends ValuesOptions, Part {
  /** Process variables to take as values. */
  readonly variables?: Readonly<Record<string, string | undefined>> | undefined;
  /** Where the files will be written, which `_BUILD_DST_FOLDER` prints. */
  readonly out?: string | undefined;
  /** Gives the answer to a form's question, or the value for an undefined name. Without it nothing is asked. */
  readonly ask?: ((question: Question) => Promise<string>) | undefined;
}

export interface Rendered {
  /** Whether these are the files of a folder, or of a header's `outputs`, and not just a template's one result. */
  readonly many: boolean;
  readonly files: Files;
  readonly warnings: readonly Diagnostic[];
}

const MORE_ENDINGS = [".j2", ".jinja2", ".njk", ".tmpl"];

/** Renders a template, or mirrors a folder, with no conf and no layers. */
export async function render(project: Project, target: Input, options: RenderOptions = {}): Promise<Rendered> {
  const set = [...(options.set ?? [])];
  let values: Cell | undefined;
  const asked = new Set<string>();
  const repeats = new Map<string, Value>();
  const answers: Answers = {
    canAsk: options.ask !== undefined,
    given: (name) => valueAt(values, name),
    wasAsked: (name) => asked.has(name),
    repeats,
  };
  const workspace = await openWorkspace(project, forms(answers));
  for (;;) {
    try {
      values = undefined;
      const resolver = looseResolver(workspace, options.env);
      const job = new Rendering(resolver, target, { ...options, set });
      values = job.values;
      return job.run();
    } catch (error) {
      const question = questionIn(error);
      const repeat = error instanceof Unanswered ? error.repeat : undefined;
      if (!options.ask || !question || (repeat === undefined && asked.has(question.name)))
        throw error instanceof Unanswered ? formOutOfPlace(error) : error;
      asked.add(question.name);
      const answer = await options.ask(question);
      const asText = !/^[\w.+-]*\w$/.test(answer) || /^null$/i.test(answer);
      if (repeat === undefined) set.push({ text: `${question.name}=${answer}`, asText });
      else repeats.set(repeat, asText ? answer : readYaml(new Source("the answer", answer), project.rules));
    }
  }
}

function valueAt(values: Cell | undefined, name: string): Value | undefined {
  return parsePath(name)
    .reduce((cell: Cell | undefined, key) => cell?.child(key), values)
    ?.force();
}

function questionIn(error: unknown): Question | undefined {
  if (error instanceof Unanswered) return error.question;
  const errors = error instanceof AgcError ? error.diagnostics.filter(({ severity }) => severity === "error") : [];
  const name = errors[0]?.missing;
  return name === undefined ? undefined : { kind: "text", name, message: `A value for ${name}?` };
}

function formOutOfPlace({ question }: Unanswered): AgcError {
  return new AgcError([
    { severity: "error", message: `\`${question.name}\` can be asked for only in a template, not in a values file` },
  ]);
}

/** One attempt at a render, with the answers so far. */
class Rendering {
  readonly values: Cell;
  private readonly project: Project;
  private readonly home: string;
  /** None for a folder. */
  private readonly source: Source | undefined;

  constructor(
    private readonly resolver: Resolver,
    target: Input,
    private readonly options: RenderOptions,
  ) {
    const { project } = resolver.workspace;
    const { sources } = project;
    const path = typeof target === "string" ? allowed(project, target) : undefined;
    const whole = path !== undefined && isFolder(project, path);
    this.project = project;
    this.home = path === undefined ? "." : whole ? path : sources.allow(posix.dirname(path));
    this.source = whole ? undefined : sourceOf(project, target);

    const own = whole ? sources.findData(this.home, "module") : undefined;
    const files = [
      ...(own === undefined ? [] : [sources.text(own)]),
      ...(options.files ?? []).map((file) => sourceOf(project, file)),
    ];
    const { variables, env, set = [] } = options;
    this.values = looseValues(resolver, { defaults: true, variables, files, set, env });
  }

  run(): Rendered {
    const { resolver, home, values, options } = this;
    const folder = resolve(this.project.options.cwd ?? ".", options.out ?? ".");
    const context = looseContext(resolver, home, values, options.env, { _BUILD_DST_FOLDER: folder });
    const renderer = new OutputRenderer(resolver, { folder, executable: [], isLater: () => false });
    warnOfSkippedFilters(this.project, resolver.warn);
    const jobs = resolver.problems.attempt(() => this.plan(context)) ?? [];
    renderer.run(jobs);
    resolver.problems.throwErrors();
    const outputs = cutPart([...renderer.outputs.values()], options);
    if (outputs.length === 0) refuseEmptyPart(options);
    if (outputs.length === 0 && !this.source) warnOfEmptyFolder(this.project, home, resolver.warn);
    return {
      many: !this.source || jobs.some(({ namedAt, path }) => namedAt ?? !renderer.outputs.has(path)),
      files: new Map(outputs.map(({ path, file }) => [path, file])),
      warnings: resolver.problems.warnings,
    };
  }

  private plan(context: FolderContext): Job[] {
    const endings = [...templateEndings(this.project), ...MORE_ENDINGS];
    const planner = new Planner(this.resolver, endings, true);
    if (!this.source) {
      const out =
        this.options.out === undefined ? undefined : resolve(this.project.options.cwd ?? ".", this.options.out);
      // What an earlier render wrote into a folder below the templates is no template.
      const isEarlier = (path: string): boolean =>
        out !== undefined && isInside(this.project.sources.absolute(path), out);
      return planner.module(context).filter(({ source }) => isEarlier(this.home) || !isEarlier(source));
    }
    const name = posix.basename(this.source.name);
    const ending = endings.find((one) => name.endsWith(one) && name !== one) ?? "";
    const stem = name.slice(0, name.length - ending.length);
    // The name that it is written under says which format it must have.
    const { out = "" } = this.options;
    const path = checkFor(out) ? basename(out) : stem;
    return planner.template(context, this.resolver.workspace.templates.of(this.source), path);
  }
}
