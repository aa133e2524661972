import { isAbsolute, posix, relative, sep } from "node:path";
import { decode } from "../data/index.js";
import { AgcError, didYouMean, fail, LIMITS, overLimit, Source } from "../diagnostics/index.js";
import type { Setting } from "../template/index.js";
import { PrintWatch } from "../validate/read-back/index.js";
import type { Cell, Resolver } from "../values/index.js";
import type { BuildFile } from "./build.js";
import { Claims } from "./claims.js";
import { DataRenderer, splits } from "./data/data-renderer.js";
import { globsOf, matchesAny } from "./globs.js";
import { type FolderContext, type Job, namesAt } from "./job.js";
import { documentStarts, joinTexts } from "./joining.js";
import { checkCopy, checkOutput } from "./output-check.js";
import { OutputTrace, type TracedPiece, traceJob } from "./trace.js";

/** A file of the build, and what it was made from: several jobs if `:out` joined them, none for `module.yaml`. */
export interface Output {
  readonly path: string;
  readonly file: BuildFile;
  readonly jobs: readonly Job[];
}

export interface RendererOptions {
  /** Where the build will be, as an absolute path. */
  readonly folder: string;
  /** The project's `_executable` globs. */
  readonly executable: readonly string[];
  /** Whether a path would lie in a module that is still to come. */
  isLater(path: string): boolean;
}

/** Carries out jobs, and holds the files of one build. Errors go to the resolver's problems. */
export class OutputRenderer {
  readonly outputs = new Map<string, Output>();
  /** The same, in the order in which they were made. */
  readonly made: Output[] = [];
  /** The outputs that templates have read. */
  readonly read: string[] = [];
  private readonly claims = new Claims();
  private readonly data: DataRenderer;
  private tracedData: DataRenderer | undefined;
  private readonly failed = new Map<string, AgcError>();
  /** The jobs of a folder come one after another, and share this. */
  private last: { readonly context: FolderContext; readonly setting: Setting } | undefined = undefined;

  constructor(
    private readonly resolver: Resolver,
    private readonly options: RendererOptions,
  ) {
    this.data = new DataRenderer(resolver, (job) => this.setting(job));
  }

  /** Takes in a file that is made already. */
  add(output: Output): void {
    this.claims.claim(output.jobs[0] ?? { path: output.path, source: output.path });
    this.keep(output);
  }

  private keep(output: Output): void {
    this.outputs.set(output.path, output);
    this.made.push(output);
  }

  /** Copies come first, so that any template can read them. */
  run(jobs: readonly Job[]): void {
    const { problems } = this.resolver;
    const groups: Job[][] = [];
    let joined: Map<string, Job[]> | undefined;
    jobs.forEach((job) => {
      const group = job.joins ? joined?.get(job.path) : undefined;
      if (group) group.push(job);
      else {
        problems.attempt(() => {
          if (!splits(job)) this.claims.claim(job);
          groups.push([job]);
          if (job.joins) joined = (joined ?? new Map()).set(job.path, groups.at(-1));
        });
      }
    });
    const make = (group: readonly Job[]): void => {
      const first = group[0] as Job;
      problems.attempt(() => (splits(first) ? this.makeEach(first) : this.make(first.path, group)));
    };
    const isRendered = (group: readonly Job[]): boolean => group.some((job) => job.template);
    groups.filter((group) => !isRendered(group)).forEach(make);
    groups.filter(isRendered).forEach(make);
  }

  /** The values that a data template's job writes. */
  documentsOf(job: Job): readonly Cell[] {
    return this.data.documentsOf(job);
  }

  /** An output's text once more, in pieces that say where they came from. */
  traceOutput(jobs: readonly Job[]): OutputTrace {
    const all = jobs.map((job) => this.piecesOf(job));
    const starts = documentStarts(
      jobs,
      all.map((pieces) => pieces.map(({ text }) => text).join("")),
    );
    const marker = ({ from, at, job }: TracedPiece): TracedPiece => ({ text: "---\n", from, at, literal: false, job });
    return new OutputTrace(
      all.map((pieces, index) => (starts[index] ? [marker(pieces[0] as TracedPiece), ...pieces] : pieces)),
    );
  }

  private piecesOf(job: Job): TracedPiece[] {
    if (!job.data) return traceJob(job, this.resolver, this.setting(job));
    const again = { tracing: true, onTrace: undefined, warn: () => undefined };
    this.tracedData ??= new DataRenderer(this.resolver, (one) => this.setting(one), again);
    return this.tracedData.pieces(job);
  }

  /** The names of a split template's files are known only once its documents are. */
  private makeEach(job: Job): void {
    for (const part of inJob(job, () => this.data.split(job))) {
      this.resolver.problems.attempt(() => {
        this.claims.claim(part);
        this.make(part.path, [part]);
      });
    }
  }

  private make(path: string, jobs: readonly Job[]): void {
    try {
      const bytes = this.contentOf(path, jobs);
      const executable = jobs.some((job) => this.isExecutable(job, bytes[0] === 0x23 && bytes[1] === 0x21));
      this.keep({ path, file: { bytes, executable }, jobs });
    } catch (error) {
      if (!(error instanceof AgcError)) throw error;
      this.failed.set(path, error);
      throw error;
    }
  }

  private contentOf(path: string, jobs: readonly Job[]): Uint8Array {
    const { project } = this.resolver.workspace;
    const first = jobs[0] as Job;
    if (jobs.length === 1 && !first.template) {
      const { bytes } = project.sources.file(first.source);
      checkCopy(first.source, bytes, this.resolver.warn);
      return bytes;
    }
    const watch = PrintWatch.of(path, project.rules);
    let length = 0;
    const texts = jobs.map((job) => {
      const part = this.textOf(job, watch);
      length += part.length;
      return length > LIMITS.outputBytes ? overLimit("outputBytes", { file: job.source }) : part;
    });
    const text = jobs.length === 1 ? (texts[0] as string) : joinTexts(jobs, texts);
    const bytes = Buffer.from(text);
    if (bytes.length > LIMITS.outputBytes) overLimit("outputBytes", { file: first.source });
    if (bytes.length !== text.length && /\p{Surrogate}/u.test(text)) {
      fail("the output holds half of a surrogate pair, which UTF-8 cannot write", { place: { file: first.source } });
    }
    if (project.rules.validateOutputs && (jobs.length > 1 || !first.data))
      checkOutput(this.resolver, new Source(path, text), {
        source: first.source,
        watch,
        trace: () => this.traceOutput(jobs),
      });
    return bytes;
  }

  private textOf(job: Job, printing: PrintWatch | undefined): string {
    const { templates, project } = this.resolver.workspace;
    const { template } = job;
    if (!template) return project.sources.text(job.source).text;
    if (job.data) return inJob(job, () => this.data.text(job));
    const setting = printing ? { printing, ...this.setting(job) } : this.setting(job);
    return inJob(job, () => templates.engine.render(template, setting));
  }

  private setting({ context }: Job): Setting {
    if (this.last?.context !== context) {
      this.last = {
        context,
        setting: this.resolver.setting(namesAt(context), context.home, (path) => this.readOutput(path, context.top)),
      };
    }
    return this.last.setting;
  }

  private readOutput(named: string, top: string): string {
    const path = this.pathOfOutput(named, top);
    const output = this.outputs.get(path);
    this.read.push(path);
    if (output) return decode(path, output.file.bytes).text;
    if (this.failed.has(path)) throw this.failed.get(path);
    if (this.claims.has(path) || this.options.isLater(path)) {
      fail(`\`${path}\` is rendered later than this file`, {
        hint: "files are rendered in the order of their names: give it one that comes first, such as `0_…`",
      });
    }
    // agile_conf reads a relative path from the root.
    const { sources } = this.resolver.workspace.project;
    if (!isAbsolute(named) && sources.kind(posix.normalize(named)) === "file")
      return sources.text(posix.normalize(named)).text;
    return fail(`this build has no file \`${path}\``, { hint: didYouMean(path, this.outputs.keys()) });
  }

  private pathOfOutput(named: string, top: string): string {
    const { folder } = this.options;
    if (!isAbsolute(named)) return posix.join(top, named);
    const rest = named.slice(folder.length + 1);
    return named.startsWith(`${folder}/`) && this.outputs.has(rest)
      ? rest
      : relative(folder, named).replaceAll(sep, "/");
  }

  /** A module's `_executable` has the last word, so a glob with `!` there takes the bit even from a script. */
  private isExecutable({ path, source, context }: Job, isScript: boolean): boolean {
    const { sources } = this.resolver.workspace.project;
    const own = globsOf(context.values, "_executable");
    if (own.length > 0) {
      const inModule = posix.relative(`/${context.top}`, `/${path}`);
      if (matchesAny(own, inModule)) return true;
      const negated = own.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1));
      if (matchesAny(negated, inModule)) return false;
    }
    return isScript || matchesAny(this.options.executable, path) || sources.isExecutable(source);
  }
}

/** Runs `work`, and says in any error of it which of a template's many outputs that arose in. */
function inJob<T>({ namedAt, path }: Job, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AgcError) || !namedAt) throw error;
    const note = { message: `while making \`${path}\` for`, place: namedAt };
    throw error.map((one) => ({ ...one, notes: [...(one.notes ?? []), note] }));
  }
}
