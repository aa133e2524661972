import { posix } from "node:path";
import { compareText } from "../../data/index.js";
import { type Diagnostic, fail } from "../../diagnostics/index.js";
import type { Project } from "../../project/index.js";
import type { ValidateSettings } from "../../project/settings.js";
import { isData } from "../../validate/documents.js";
import type { Failure } from "../../validate/failure.js";
import { runProgram } from "../../validate/programs.js";
import { RuleCheck } from "../../validate/rule-check.js";
import { type Rule, readRules } from "../../validate/rules.js";
import { checkDocument } from "../../validate/schemas.js";
import type { Path } from "../../values/index.js";
import { JsonSchema } from "../../values/schema.js";
import type { EnvironmentCompiler } from "../environment-compiler.js";
import { matchesAny } from "../globs.js";
import type { ProjectCompiler } from "../project-compiler.js";
import { CheckedBuild } from "./checked-build.js";
import { KnownNames } from "./known-names.js";
import { KubernetesCheck } from "./kubernetes.js";
import { placed } from "./placing.js";
import { validatePlace } from "./setting-place.js";

/** The `validate` settings, run over each environment of one compile. Errors go to the resolver's problems. */
export class OutputChecks {
  readonly settings: ValidateSettings;
  private readonly project: Project;
  private readonly reportedOnce = new Map<string, Diagnostic>();
  /** By a schema's file and an output's text, as many environments give the same. */
  private readonly schemaResults = new Map<string, Map<string, readonly Failure[]>>();
  private readonly knownNames: KnownNames;
  private kubernetes: KubernetesCheck | undefined;
  private knownRules: readonly Rule[] | undefined;

  constructor(private readonly compiler: ProjectCompiler) {
    this.project = compiler.workspace.project;
    this.knownNames = new KnownNames(compiler);
    const { validate } = this.project.settings;
    this.settings = typeof validate === "object" ? validate : {};
  }

  get rules(): readonly Rule[] {
    this.knownRules ??= (this.settings.rules ?? []).flatMap((name, index) =>
      readRules(this.project.sources.text(this.fileOf(name, ["rules", index])), this.compiler.workspace.templates),
    );
    return this.knownRules;
  }

  /** `withPrograms` must be false if the outputs hold real secrets. */
  run(envCompiler: EnvironmentCompiler, withPrograms: boolean): void {
    const { problems } = envCompiler.resolver;
    const { schemas = {}, kubernetes, programs = [] } = this.settings;
    const build = this.open(envCompiler, (path, failure) => problems.add(this.diagnostic(build, path, failure)));
    for (const [glob, name] of Object.entries(schemas)) problems.attempt(() => this.checkSchema(build, glob, name));
    if (kubernetes?.length) {
      problems.attempt(() => {
        this.kubernetes ??= new KubernetesCheck(this.project.sources, kubernetes, (index) =>
          validatePlace(this.project, ["kubernetes", index]),
        );
        this.kubernetes.run(build);
      });
    }
    for (const rule of problems.attempt(() => this.rules) ?? []) problems.attempt(() => this.checkRule(build, rule));
    for (const [index, { files, run }] of withPrograms ? programs.entries() : [])
      problems.attempt(() => this.checkWithProgram(build, [files].flat(), run, index));
  }

  /** A build for `checkRule`, and to see what matches. */
  open(envCompiler: EnvironmentCompiler, report: CheckedBuild["report"] = () => {}): CheckedBuild {
    return new CheckedBuild(this.compiler, envCompiler, this.settings.exclude ?? [], report);
  }

  /** The outputs that a rule is held against. One with an unknown ending has documents only if a glob names that. */
  outputsFor(build: CheckedBuild, { files, eachDocument }: Rule): string[] {
    const names = files.map((glob) => posix.basename(glob)).filter((name) => !name.endsWith("*"));
    return build
      .matching(files)
      .filter((path) => !eachDocument || isData(path) || matchesAny(names, posix.basename(path)));
  }

  /** With `traced`, what it reads goes into the traces of a traced compile. */
  checkRule(build: CheckedBuild, rule: Rule, traced = false): void {
    const { layers, resolver } = build.envCompiler;
    const isKnown = (name: string): boolean => this.knownNames.has(name, layers.conf);
    for (const [path, check] of this.checksOf(build, rule, traced)) {
      if (check.applies()) {
        const failure = check.run();
        if (failure) build.report(path, failure);
      } else for (const warning of check.unknownNames(isKnown)) resolver.problems.add(warning);
    }
  }

  /** Whether a rule's `when` holds for anything in a build. */
  applies(build: CheckedBuild, rule: Rule): boolean {
    return this.checksOf(build, rule, false).some(([, check]) => check.applies());
  }

  private checksOf(build: CheckedBuild, rule: Rule, traced: boolean): [path: string, check: RuleCheck][] {
    const { templates } = this.compiler.workspace;
    return this.outputsFor(build, rule).flatMap((path) =>
      (rule.eachDocument ? build.documents(path) : [undefined]).map((document): [string, RuleCheck] => [
        path,
        new RuleCheck(rule, templates, build.subject(path, document, traced)),
      ]),
    );
  }

  private checkSchema(build: CheckedBuild, glob: string, name: string): void {
    const { sources } = this.project;
    const file = this.fileOf(name, ["schemas", glob]);
    // A download that failed leaves such a file, which everything would pass.
    if (sources.text(file).text.trim() === "") fail("this is no valid schema: it is empty", { place: { file } });
    const schema = JsonSchema.at(file, sources);
    const results = this.schemaResults.get(name) ?? new Map<string, readonly Failure[]>();
    this.schemaResults.set(name, results);
    for (const path of build.matching([glob])) build.checkOnce(path, results, (one) => checkDocument(one, schema));
  }

  private checkWithProgram(build: CheckedBuild, globs: readonly string[], run: readonly string[], index: number): void {
    const paths = build.matching(globs).sort(compareText);
    if (paths.length === 0) return;
    const place = validatePlace(this.project, ["programs", index]);
    for (const { path, ...failure } of runProgram({ run, paths, place }, build.files, this.project.root)) {
      if (path === undefined) build.envCompiler.resolver.problems.add({ ...failure, place });
      else build.report(path, failure);
    }
  }

  private diagnostic(build: CheckedBuild, path: string, failure: Failure): Diagnostic {
    const diagnostic = this.reportedOnce.get(failure.message) ?? placed(failure, path, build);
    if (failure.once) this.reportedOnce.set(failure.message, diagnostic);
    return diagnostic;
  }

  private fileOf(name: string, setting: Path): string {
    const { sources } = this.project;
    const path = sources.allow(name);
    if (sources.kind(path) === "file") return path;
    const hint = /^https?:/.test(name) ? "nothing is fetched: save it in the project" : undefined;
    return fail(`there is no file \`${name}\``, { place: validatePlace(this.project, setting), hint });
  }
}
