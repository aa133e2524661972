import { decode, type Value } from "../../data/index.js";
import { AgcError, Problems, Source } from "../../diagnostics/index.js";
import type { Setting } from "../../template/index.js";
import { DataDocument, isData } from "../../validate/documents.js";
import type { Failure } from "../../validate/failure.js";
import type { RuleSubject } from "../../validate/rule-check.js";
import type { Names } from "../../values/index.js";
import type { BuildFile } from "../build.js";
import type { EnvironmentCompiler } from "../environment-compiler.js";
import { matchesAny } from "../globs.js";
import { namesAt } from "../job.js";
import type { Output } from "../output-renderer.js";
import type { ProjectCompiler } from "../project-compiler.js";
import { RuleNames } from "./rule-names.js";

/** One environment's finished outputs, as the checks see them. Each is decoded and parsed at most once. */
export class CheckedBuild {
  readonly files: ReadonlyMap<string, BuildFile>;
  private readonly sources = new Map<string, Source>();
  private readonly parsed = new Map<string, readonly DataDocument[]>();
  private readonly unreadable = new Set<string>();
  private again: { readonly envCompiler: EnvironmentCompiler; readonly folders: string[] } | undefined;
  private allValues: Value[] | undefined;

  constructor(
    private readonly compiler: ProjectCompiler,
    readonly envCompiler: EnvironmentCompiler,
    private readonly excluded: readonly string[],
    readonly report: (path: string, failure: Failure) => void,
  ) {
    this.files = new Map(Array.from(envCompiler.renderer.outputs, ([path, { file }]) => [path, file]));
  }

  /** The `module.yaml` that agc writes is a record and no config, so only a glob that names it matches it. */
  matching(globs: readonly string[]): string[] {
    const naming = globs.filter((glob) => glob.endsWith("module.yaml"));
    return [...this.files.keys()].filter((path) => matchesAny(this.isModuleYaml(path) ? naming : globs, path));
  }

  /** The outputs that are read with no glob to ask for them. */
  dataFiles(): string[] {
    return [...this.files.keys()].filter(
      (path) => isData(path) && !this.isModuleYaml(path) && !matchesAny(this.excluded, path),
    );
  }

  /** Bytes that are no text come out garbled, rather than stop a check that only looks for a word. */
  source(path: string): Source {
    let source = this.sources.get(path);
    if (!source) {
      const { bytes } = this.files.get(path) as BuildFile;
      const marked = (bytes[0] ?? 0) >= 0xef ? new Problems().attempt(() => decode(path, bytes)) : undefined;
      source = marked ?? new Source(path, Buffer.from(bytes).toString());
      this.sources.set(path, source);
    }
    return source;
  }

  /** None if the output does not parse. That is a failure, unless the settings say that it need not. */
  documents(path: string): readonly DataDocument[] {
    let documents = this.parsed.get(path);
    if (!documents) {
      documents = this.reading(path, () => DataDocument.allIn(this.source(path))) ?? [];
      this.parsed.set(path, documents);
    }
    return documents;
  }

  /** Checks an output's documents, unless `results` has the failures of an output with the same text. */
  checkOnce(path: string, results: Map<string, readonly Failure[]>, check: (one: DataDocument) => Failure[]): void {
    const key = path.slice(path.lastIndexOf(".")) + this.source(path).text;
    const failures = results.get(key) ?? this.reading(path, () => this.documents(path).flatMap(check)) ?? [];
    if (!this.unreadable.has(path)) results.set(key, failures);
    for (const failure of failures) this.report(path, failure);
  }

  /** With `tracing`, what a rule reads goes into the traces of a traced compile. */
  subject(path: string, document: DataDocument | undefined, tracing: boolean): RuleSubject {
    const { layers, resolver } = this.envCompiler;
    const source = this.source(path);
    const missed = new Set<string>();
    const setting = (text = source.text): Setting => {
      const own = {
        doc: () => document && this.reading(path, () => document.value),
        docs: () => {
          this.allValues ??= this.dataFiles().flatMap((one) => this.values(one));
          return this.allValues;
        },
        text: () => text,
        path: () => path,
      };
      const names = new RuleNames(own, layers.names, () => this.namesOf(path), missed);
      // To a rule a secret's placeholder is text: nothing that is deployed depends on the answer.
      return { ...resolver.setting(names, "."), tracing, hasSecrets: () => false };
    };
    return { source, document, setting, missed };
  }

  /** An output as a traced compile makes it. Modules are compiled in their order, as far as is needed. */
  traced(path: string): { output: Output | undefined; envCompiler: EnvironmentCompiler } {
    this.again ??= {
      envCompiler: this.compiler.start(this.envCompiler.layers.conf, true),
      folders: [...this.envCompiler.folders],
    };
    const { envCompiler, folders } = this.again;
    const { outputs } = envCompiler.renderer;
    while (!outputs.has(path) && folders.length > 0) envCompiler.compileFolder(folders.shift() as string);
    return { output: outputs.get(path), envCompiler };
  }

  private values(path: string): Value[] {
    return this.reading(path, () => this.documents(path).map(({ value }) => value)) ?? [];
  }

  /** The output of a module that a rebuild has skipped has no jobs. */
  private namesOf(path: string): Names {
    const { layers, renderer } = this.envCompiler;
    if (this.isModuleYaml(path)) {
      const values = layers.cell(path.slice(0, path.indexOf("/")));
      return layers.names.with({ module: values }).with(values);
    }
    const job = renderer.outputs.get(path)?.jobs[0] ?? this.traced(path).output?.jobs[0];
    return job ? namesAt(job.context) : layers.names;
  }

  isModuleYaml(path: string): boolean {
    const { workspace, layout } = this.compiler;
    return (
      path.endsWith("/module.yaml") &&
      workspace.project.settings.writeModuleYaml !== false &&
      layout.modules.includes(path.slice(0, -"/module.yaml".length))
    );
  }

  /** Runs what reads an output, and reports it if that is not well-formed. */
  private reading<T>(path: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof AgcError) || error.diagnostics.some(({ place }) => place?.file !== path)) throw error;
      this.unreadable.add(path);
      for (const { severity, message, place } of matchesAny(this.excluded, path) ? [] : error.diagnostics) {
        const hint = "`validate.exclude` in the settings lets a file through";
        this.report(path, { severity, message: `\`${path}\` cannot be checked: ${message}`, spot: place, hint });
      }
      return undefined;
    }
  }
}
