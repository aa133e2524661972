import { join } from "node:path";
import { type Diagnostic, Problems } from "../diagnostics/index.js";
import { type Conf, findModules, type Layout, type Project, templateEndings } from "../project/index.js";
import { placeholderSecrets } from "../secrets/index.js";
import { Layers, type Overlays, openWorkspace, type SecretReader, type Workspace } from "../values/index.js";
import type { Build } from "./build.js";
import { EnvironmentCompiler } from "./environment-compiler.js";
import { forms } from "./forms.js";
import { Memory } from "./memory.js";
import type { Output } from "./output-renderer.js";
import { cutPart, type Part, refuseEmptyPart } from "./part.js";

export interface CompileOptions extends Part {
  readonly overlays?: Overlays | undefined;
  /** The default gives placeholders. */
  readonly secrets?: SecretReader | undefined;
  /** Where a build will stand, if not in the builds folder. `_BUILD_DST_FOLDER` is made from it. */
  readonly folderOf?: ((id: string) => string) | undefined;
  /** Called before each environment. */
  onProgress?(conf: Conf, index: number): void;
}

/** Compiles a project's environments, reading each file and compiling each template once for all of them. */
export class ProjectCompiler {
  private memory: Memory | undefined;

  private constructor(
    readonly workspace: Workspace,
    readonly layout: Layout,
    private readonly options: CompileOptions,
  ) {}

  static async open(project: Project, options: CompileOptions = {}): Promise<ProjectCompiler> {
    const layout = findModules(project);
    const secrets = options.secrets ?? placeholderSecrets(project);
    return new ProjectCompiler(await openWorkspace(project, forms()), layout, { ...options, secrets });
  }

  /** From now on, keeps each module's files, so that a compile after `edited` makes only what has changed. */
  remember(): void {
    this.memory ??= new Memory();
  }

  /**
   * Takes note that the content of a file (a path from the root) has changed. It gives false if this compiler cannot
   * follow that change, and the project must be opened anew: it can only for a file that is rendered or copied.
   */
  edited(path: string): boolean {
    const { project, templates } = this.workspace;
    // A copied file that was also read as text may be a `--values` file, a conf's parent or a schema.
    const isData =
      project.sources.seen().texts.has(path) && !templateEndings(project).some((end) => path.endsWith(end));
    if (isData || templates.shared.has(path) || !this.memory?.forget(path)) return false;
    project.sources.forget(path);
    return true;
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
  compile(confs: readonly Conf[]): Build[] {
    const problems = new Problems();
    const builds = confs.flatMap((conf, index) => {
      this.options.onProgress?.(conf, index);
      const own = new Problems();
      const build = own.attempt(() => this.compileOne(conf));
      for (const one of build?.warnings ?? own.all)
        problems.add(confs.length > 1 ? { ...one, environments: [conf.name] } : one);
      return build ?? [];
    });
    problems.throwErrors();
    if (builds.length > 0 && builds.every(({ files }) => files.size === 0)) refuseEmptyPart(this.options);
    return builds;
  }

  private compileOne(conf: Conf): Build {
    const envCompiler = this.start(conf);
    const { layers, resolver, renderer } = envCompiler;
    if (this.memory) this.memory.compile(envCompiler);
    else {
      layers.check();
      for (const folder of envCompiler.folders) envCompiler.compileFolder(folder);
    }
    resolver.problems.throwErrors();
    const outputs: readonly Output[] = cutPart([...renderer.outputs.values()], this.options);
    const warnings: Diagnostic[] = resolver.problems.warnings;
    return {
      id: layers.conf.id,
      files: new Map(outputs.map(({ path, file }) => [path, file])),
      inputs: envCompiler.inputs,
      warnings,
    };
  }
}
