import { posix } from "node:path";
import { OutputChecks } from "../../compile/checks/output-checks.js";
import { ValueReads } from "../../compile/checks/reads.js";
import { compileUnchecked } from "../../compile/checks/unchecked.js";
import { type Build, type CompileOptions, ProjectCompiler } from "../../compile/index.js";
import { compareText } from "../../data/index.js";
import { Problems } from "../../diagnostics/index.js";
import { applyEdits, type SourceEdit } from "../../edit/plan.js";
import { SourceEditor } from "../../edit/source-editor.js";
import { allConfs, type Conf, ENTRIES_FILE, type Project, readConf } from "../../project/index.js";
import { dashPrefixes, parseSuffix } from "../../project/suffix.js";
import { UnusedChecks } from "./checks.js";
import { unusedFiles } from "./files.js";
import type { Candidate, Finding } from "./finding.js";
import { KeyFates } from "./key-fates.js";
import { KeyLint } from "./keys.js";
import { type Expected, Trial } from "./trial.js";

export type LintOptions = Pick<CompileOptions, "overlays" | "onProgress">;

/** What the project has and no environment needs, in the order of files and lines. */
export async function lint(project: Project, options: LintOptions = {}): Promise<Finding[]> {
  const linter = await Linter.open(project, options);
  return inOrder([...(await linter.trial.harmless(linter.candidates())), ...linter.unusedChecks.findings]);
}

export interface LintFix {
  /** The idle overrides that the edits remove. */
  readonly removed: readonly Finding[];
  readonly edits: readonly SourceEdit[];
}

/** Removes idle overrides, once a compile without them has given every output as it is. */
export async function fixLint(project: Project, options: LintOptions & { dryRun?: boolean } = {}): Promise<LintFix> {
  const linter = await Linter.open(project, options);
  const idle = await linter.trial.harmless(linter.candidates().filter(({ id }) => id === "idle-override"));
  const edits = linter.trial.edits(idle);
  if (!options.dryRun) applyEdits(project, edits);
  return { removed: inOrder(idle), edits };
}

function inOrder(findings: readonly Finding[]): Finding[] {
  return findings
    .map(({ id, message, place }) => ({ id, message, place }))
    .sort(
      ({ place: a }, { place: b }) =>
        compareText(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
    );
}

/** The expressions and statements of all the files that have been read. */
function codeOf({ sources }: Project): string {
  const texts = Array.from(sources.seen().files.values(), ({ bytes }) => Buffer.from(bytes).toString());
  return texts.flatMap((text) => text.match(/\{\{.*?\}\}|\{%.*?%\}|\{#---.*?#\}/gs) ?? []).join("\n");
}

function wordPattern(name: string): RegExp {
  return new RegExp(`(?<!\\w)${name.replace(/\W/g, ".")}(?!\\w)`);
}

/** Gathers what traced compiles of all environments show. */
class Linter {
  readonly unusedChecks: UnusedChecks;
  readonly trial: Trial;
  private readonly project: Project;
  private readonly checks: OutputChecks;
  private readonly reads = new ValueReads();
  private readonly fates = new KeyFates();
  private readonly editors = new Map<string, SourceEditor>();
  private readonly expected: Expected[] = [];
  /** The data templates, and the other files that are rendered or copied, in which every line is output. */
  private readonly kinds = new Map<string, "template" | "output">();
  /** The environments that suffixes may name, and that there is no compile of. */
  private readonly others: string[];
  private readsVariables = false;

  private constructor(private readonly compiler: ProjectCompiler) {
    this.project = compiler.workspace.project;
    this.checks = new OutputChecks(compiler);
    this.unusedChecks = new UnusedChecks(this.project, this.checks);
    this.trial = new Trial(this.project, { overlays: compiler.options.overlays }, this.editors, this.expected);
    this.others = [...(this.project.settings.environments ?? [])];
  }

  static async open(project: Project, options: LintOptions): Promise<Linter> {
    const confs = allConfs(project);
    const linter = new Linter(await ProjectCompiler.open(project, options));
    linter.compiler.compile(confs, (conf) => linter.add(conf));
    // A skipped environment need not compile, and nothing is reported for it, but what it needs is spared.
    for (const conf of project.confFiles.map((file) => readConf(project, file)).filter(({ skip }) => skip)) {
      if (!new Problems().attempt(() => linter.add(conf))) linter.others.push(conf.env);
    }
    return linter;
  }

  private add(conf: Conf): Build {
    const envCompiler = compileUnchecked(this.compiler, conf, true);
    this.reads.add(envCompiler, this.checks);
    envCompiler.resolver.problems.throwErrors();
    this.fates.add(envCompiler);
    this.readsVariables ||= envCompiler.resolver.variables.size > 0;
    const build = this.checks.open(envCompiler);
    this.unusedChecks.add(build);
    for (const { jobs } of envCompiler.renderer.outputs.values())
      for (const { source, data } of jobs) this.kinds.set(source, data ? "template" : "output");
    const records = new Set([...build.files.keys()].filter((path) => build.isModuleYaml(path)));
    this.expected.push({ conf, files: build.files, records });
    return { id: conf.id, files: build.files, inputs: envCompiler.inputs, warnings: [] };
  }

  candidates(): Candidate[] {
    const { project, fates, reads, compiler } = this;
    // With another value of a process variable, a template may take a branch that none has taken.
    const code = this.readsVariables ? codeOf(project) : "";
    const mayUse = (name: string): boolean => code.includes(name) && wordPattern(name).test(code);
    const files = unusedFiles(project, compiler.layout.modules, mayUse);
    const compiled = this.expected.map(({ conf }) => conf.env);
    const others = new Set(this.others.filter((name) => !compiled.includes(name)).flatMap(dashPrefixes));
    const isForOthers = (suffix: string): boolean =>
      others.size > 0 &&
      parseSuffix(suffix, (name) => others.has(name))
        .flat()
        .some(({ name, negated }) => negated || others.has(name));
    const isOurs = (path: string): boolean => !path.startsWith("../") && this.kinds.get(path) !== "output";
    const keys = fates
      .doubtfulFiles(reads)
      .filter(isOurs)
      .flatMap((path) => {
        const source = project.sources.text(path);
        const isConf = project.confFiles.includes(path);
        const editor = isConf ? SourceEditor.plain(source) : SourceEditor.template(project, source);
        this.editors.set(path, editor);
        const kind = isConf
          ? "conf"
          : ENTRIES_FILE.test(posix.basename(path))
            ? "entries"
            : this.kinds.has(path)
              ? "template"
              : "values";
        return new KeyLint(editor, { fates, reads, isForOthers, mayUse }, kind).candidates();
      });
    return [...keys, ...files];
  }
}
