import { join } from "node:path";
import { compareText, showingCiphertext, writeYaml } from "../data/index.js";
import { placing } from "../diagnostics/index.js";
import { SCRIPT_FOLDER, templateEndings } from "../project/index.js";
import type { Cell, Layers, Resolver } from "../values/index.js";
import type { Inputs } from "./build.js";
import type { Entry } from "./entries.js";
import { refuseVagueOverlays } from "./entry-paths.js";
import { globsOf } from "./globs.js";
import type { FolderContext, Job } from "./job.js";
import { type Output, OutputRenderer } from "./output-renderer.js";
import { Planner } from "./planner.js";
import { warnOfLoneTypes } from "./types.js";

/** One environment on its way from values to files. Errors go to the resolver's problems. */
export class EnvironmentCompiler {
  readonly resolver: Resolver;
  readonly planner: Planner;
  readonly renderer: OutputRenderer;
  /** The modules and then `_script`, in the order in which they are compiled. */
  readonly folders: readonly string[];
  private readonly folder: string;
  private readonly entries = new Map<string, readonly Entry[]>();
  private current = "";

  constructor(
    readonly layers: Layers,
    modules: readonly string[],
    folderOf: (id: string) => string,
  ) {
    const { resolver } = layers;
    const { project } = resolver.workspace;
    this.resolver = resolver;
    this.folder = folderOf(layers.conf.id);
    this.folders = project.sources.kind(SCRIPT_FOLDER) === "folder" ? [...modules, SCRIPT_FOLDER] : modules;
    this.planner = new Planner(resolver, templateEndings(project));
    this.renderer = new OutputRenderer(resolver, {
      folder: this.folder,
      executable: resolver.problems.attempt(() => globsOf(layers.cell("project"), "_executable")) ?? [],
      isLater: (path) => this.folders.indexOf(path.split("/", 1)[0] as string) > this.folders.indexOf(this.current),
    });
  }

  /** Makes the files of one of `folders`: its `module.yaml`, and the others or those that are `wanted`. */
  compileFolder(name: string, wanted?: (job: Job) => boolean): void {
    const { renderer, resolver } = this;
    this.current = name;
    resolver.problems.attempt(() => {
      const context = this.context(name);
      context.values.force();
      if (name !== SCRIPT_FOLDER && resolver.workspace.project.settings.writeModuleYaml !== false)
        renderer.add(moduleYaml(name, context.values));
      const jobs = this.planIn(context);
      renderer.run(wanted ? jobs.filter(wanted) : jobs);
    });
  }

  /** The jobs of one of `folders`, with none of them carried out. */
  plan(name: string): Job[] {
    return this.planIn(this.context(name));
  }

  /** The entries of a module, with none of its files made. */
  findEntries(name: string): readonly Entry[] {
    if (!this.entries.has(name)) this.resolver.problems.attempt(() => this.plan(name));
    return this.entries.get(name) ?? [];
  }

  get inputs(): Inputs {
    return { ...this.layers.overlayNames(), getenv: [...this.resolver.variables].sort(compareText) };
  }

  private planIn(context: FolderContext): Job[] {
    const { planner, resolver } = this;
    const { problems } = resolver;
    const [known, added] = [planner.entries.length, problems.added];
    const jobs = planner.module(context);
    const entries = planner.entries.slice(known);
    this.entries.set(context.home, entries);
    // After an error, some entries may not have been met.
    if (problems.added > added && problems.all.some(({ severity }) => severity === "error")) return jobs;
    resolver.entryOverlays.refuseUnused(context.home);
    refuseVagueOverlays(entries);
    if (jobs.length === 0) warnOfLoneTypes(resolver, context.home);
    return jobs;
  }

  private context(home: string): FolderContext {
    const [top, values] = home === SCRIPT_FOLDER ? ["", this.layers.scriptValues()] : [home, this.layers.cell(home)];
    const given = { _BUILD_DST_FOLDER: join(this.folder, top) };
    return { home, top, source: home, target: top, outer: this.layers.names, values, given, inner: [], entries: [] };
  }
}

function moduleYaml(module: string, values: Cell): Output {
  const text = placing(
    () => values.place,
    () => showingCiphertext(() => writeYaml(values.force(), { sortKeys: true, indentLists: false })),
  );
  return { path: `${module}/module.yaml`, file: { bytes: Buffer.from(text), executable: false }, jobs: [] };
}
