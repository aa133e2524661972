import { join } from "node:path";
import { Problems } from "../diagnostics/index.js";
import { type Conf, findModules, type Layout, type Project } from "../project/index.js";
import { placeholderSecrets } from "../secrets/index.js";
import { Layers, type Overlays, openWorkspace, type SecretReader, type Workspace } from "../values/index.js";
import type { Build, BuildFile } from "./build.js";
import { Checks } from "./checks/index.js";
import { EnvironmentCompiler } from "./environment-compiler.js";
import { forms } from "./forms.js";
import { expectCharts } from "./helm/look-ahead.js";
import { cutPart, type Part, refuseEmptyPart } from "./part.js";
import { type Step, stepsOf } from "./steps.js";

export interface CompileOptions extends Part {
  readonly overlays?: Overlays | undefined;
  /** The default gives placeholders. */
  readonly secrets?: SecretReader | undefined;
  /** Where a build will stand, if not in the builds folder. `_BUILD_DST_FOLDER` is made from it. */
  readonly folderOf?: ((id: string) => string) | undefined;
  /** Run `validate.programs` too. */
  readonly programs?: boolean | undefined;
  /** Called before each environment. */
  onProgress?(conf: Conf, index: number): void;
}

/** Compiles a project's environments, reading each file and compiling each template once for all of them. */
export class ProjectCompiler {
  private checks: Checks | undefined;
  private knownSteps: readonly Step[] | undefined;

  private constructor(
    readonly workspace: Workspace,
    readonly layout: Layout,
    readonly options: CompileOptions,
  ) {}

  static async open(project: Project, options: CompileOptions = {}): Promise<ProjectCompiler> {
    const layout = findModules(project);
    const secrets = options.secrets ?? placeholderSecrets(project);
    return new ProjectCompiler(await openWorkspace(project, forms()), layout, { ...options, secrets });
  }

  /** Whether there are checks that look at a whole build. */
  get hasChecks(): boolean {
    const { validate } = this.workspace.project.settings;
    return typeof validate === "object" && Object.keys(validate).some((key) => key !== "exclude");
  }

  layers(conf: Conf, tracing = false): Layers {
    const { overlays, secrets } = this.options;
    return Layers.open(this.workspace, conf, {
      modules: this.layout.modules,
      overlays,
      secrets: secrets as SecretReader,
      tracing,
    });
  }

  /** One environment, with its layers checked and none of its files made yet. */
  start(conf: Conf, tracing = false): EnvironmentCompiler {
    return new EnvironmentCompiler(
      this.layers(conf, tracing),
      this.layout.modules,
      this.options.folderOf ?? ((id) => join(this.workspace.project.buildsDir, id)),
    );
  }

  /** If any environment fails, this throws the errors of all. */
  compile(confs: readonly Conf[], compileOne = (conf: Conf): Build => this.compileOne(conf)): Build[] {
    const problems = new Problems();
    const builds = confs.flatMap((conf, index) => {
      this.options.onProgress?.(conf, index);
      expectCharts(this.workspace.project, confs.slice(index), (one) => this.start(one));
      const own = new Problems();
      const build = own.attempt(() => compileOne(conf));
      for (const one of build?.warnings ?? own.all)
        problems.add(confs.length > 1 ? { ...one, environments: [conf.name] } : one);
      return build ?? [];
    });
    problems.throwErrors();
    if (builds.length > 0 && builds.every(({ files }) => files.size === 0)) refuseEmptyPart(this.options);
    return builds;
  }

  compileOne(conf: Conf): Build {
    return this.run(this.start(conf));
  }

  /** Makes the whole build of an environment that was just started. */
  run(envCompiler: EnvironmentCompiler): Build {
    envCompiler.layers.checkShared();
    for (const step of this.steps(envCompiler)) step.run(envCompiler);
    return this.finish(envCompiler).build;
  }

  /** They are the same in every environment. */
  steps({ folders }: EnvironmentCompiler): readonly Step[] {
    this.knownSteps ??= stepsOf(this.layout.modules, folders);
    return this.knownSteps;
  }

  /** After the last step. A build `isSelfContained` unless its warnings rest on what all its modules read. */
  finish(envCompiler: EnvironmentCompiler): { build: Build; isSelfContained: boolean } {
    const { layers, resolver, renderer } = envCompiler;
    resolver.problems.throwErrors();
    this.checks ??= new Checks(this);
    const restsOnAll = this.checks.run(envCompiler, this.options.programs);
    resolver.problems.throwErrors();
    const files = new Map<string, BuildFile>();
    for (const { path, file } of cutPart(renderer.made, this.options)) files.set(path, file);
    const build = { id: layers.conf.id, files, inputs: envCompiler.inputs, warnings: resolver.problems.warnings };
    return { build, isSelfContained: !restsOnAll };
  }
}
