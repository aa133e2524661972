import { basename, posix, resolve } from "node:path";
import type { Files } from "../compile/build.js";
import { type Answers, forms, type Question, Unanswered } from "../compile/forms.js";
import type { FolderContext, Job } from "../compile/job.js";
import { OutputRenderer } from "../compile/output-renderer.js";
import { Planner } from "../compile/planner.js";
import type { Value, ValueMap } from "../data/index.js";
import { AgcError, type Diagnostic, type Source } from "../diagnostics/index.js";
import { confNames, isInside, type Project, templateEndings } from "../project/index.js";
import { placeholderSecrets } from "../secrets/index.js";
import { checkFor } from "../validate/syntax.js";
import { type Assignment, type Cell, openWorkspace, parsePath, Resolver, type Workspace } from "../values/index.js";
import { looseGlobals, looseValues } from "./values.js";

/** A file's path from the working folder, or a text that stands for a file. */
export type Input = string | Source;

export interface ValuesOptions {
  readonly files?: readonly Input[] | undefined;
  readonly set?: readonly Assignment[] | undefined;
  /** Only a name: no conf is read. */
  readonly env?: string | undefined;
}

export interface RenderOptions extends ValuesOptions {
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
  const answers: Answers = { canAsk: options.ask !== undefined, given: (name) => valueAt(values, name) };
  const workspace = await openWorkspace(project, forms(answers));
  const asked = new Set<string>();
  for (;;) {
    try {
      values = undefined;
      const resolver = looseResolver(workspace, options.env);
      const job = new Rendering(resolver, target, { ...options, set });
      values = job.values;
      return job.run();
    } catch (error) {
      const question = questionIn(error);
      if (!options.ask || !question || asked.has(question.name))
        throw error instanceof Unanswered ? formOutOfPlace(error) : error;
      asked.add(question.name);
      const answer = await options.ask(question);
      set.push({ text: `${question.name}=${answer}`, asText: !/^[\w.+-]*\w$/.test(answer) || /^null$/i.test(answer) });
    }
  }
}

/** The values of some files, merged as `render` would see them. */
export async function resolveFiles(
  project: Project,
  options: ValuesOptions,
): Promise<{ values: ValueMap; warnings: Diagnostic[] }> {
  const resolver = looseResolver(await openWorkspace(project, forms()), options.env);
  const files = (options.files ?? []).map((file) => sourceOf(project, file));
  const cell = looseValues(resolver, {
    defaults: false,
    variables: undefined,
    files,
    set: options.set ?? [],
    env: options.env,
  });
  return { values: cell.force() as ValueMap, warnings: resolver.problems.warnings };
}

/** The text of an input. */
export function sourceOf(project: Project, input: Input): Source {
  return typeof input === "string" ? project.sources.text(allowed(project, input)) : input;
}

function allowed({ sources, options }: Project, name: string): string {
  return sources.allow(resolve(options.cwd ?? ".", name));
}

function looseResolver(workspace: Workspace, name: string | undefined): Resolver {
  const others = (): readonly string[] => [
    ...confNames(workspace.project),
    ...(workspace.project.settings.environments ?? []),
  ];
  return new Resolver(workspace, {
    environment: { name, others, unknownSuffixes: "dropped", guesses: true },
    secrets: placeholderSecrets(workspace.project),
  });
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
    const isFolder = path !== undefined && (/^[./]+$/.test(path) || sources.kind(path) === "folder");
    this.project = project;
    this.home = path === undefined ? "." : isFolder ? path : sources.allow(posix.dirname(path));
    this.source = isFolder ? undefined : sourceOf(project, target);

    const own = isFolder ? sources.findData(this.home, "module") : undefined;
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
    const given = { _BUILD_DST_FOLDER: folder };
    const context: FolderContext = {
      home,
      top: "",
      source: home,
      target: "",
      outer: looseGlobals(options.env),
      values,
      given,
      inner: [],
      entries: [],
    };
    const renderer = new OutputRenderer(resolver, { folder, executable: [], isLater: () => false });
    const jobs = this.plan(context);
    renderer.run(jobs);
    resolver.problems.throwErrors();
    return {
      many: !this.source || jobs.some(({ namedAt, path }) => namedAt ?? !renderer.outputs.has(path)),
      files: new Map(Array.from(renderer.outputs, ([path, { file }]) => [path, file])),
      warnings: resolver.problems.warnings,
    };
  }

  private plan(context: FolderContext): Job[] {
    const endings = [...templateEndings(this.project), ...MORE_ENDINGS];
    const planner = new Planner(this.resolver, endings);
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
