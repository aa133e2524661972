import { posix } from "node:path";
import { jsonKey, type ValueMap } from "../data/index.js";
import { didYouMean, fail, type Source } from "../diagnostics/index.js";
import { type Conf, identify, SCRIPT_FOLDER } from "../project/index.js";
import { type Labels, readLabels, refuseLabelClash } from "../project/labels.js";
import type { Lazy, Setting } from "../template/index.js";
import type { Cell } from "./cell.js";
import { confDraft, labelsIn } from "./conf-layer.js";
import type { Draft } from "./draft.js";
import type { Document } from "./expressions/document.js";
import { LayerOverlays, layerHint } from "./layer-overlays.js";
import { Bundle, type Named, Names, WatchedBundle } from "./names.js";
import type { Overlays } from "./overlays.js";
import { whyMissing } from "./overrides/candidates.js";
import { EnvName } from "./overrides/environment.js";
import { warnOfOwnKeyTypos } from "./own-keys.js";
import { type Path, pathText } from "./path.js";
import { Resolver, type Sheet } from "./resolver.js";
import { checkSchema } from "./schema.js";
import type { SecretReader } from "./secret-reader.js";
import type { Workspace } from "./workspace.js";

export interface LayerOptions {
  readonly modules: readonly string[];
  readonly overlays?: Overlays | undefined;
  readonly secrets: SecretReader;
  readonly tracing?: boolean | undefined;
}

/** All the values of one environment: `conf`, `project`, and a layer for each module. Each is read when first needed. */
export class Layers {
  readonly resolver: Resolver;
  /** By layer name, in order. */
  readonly cells = new Map<string, Cell>();
  /** The names that every module sees. */
  readonly names: Names;
  /** Told whenever a template or a values file reads a module by its name. */
  onModuleRead: ((name: string) => void) | undefined = undefined;
  private readonly overlays: LayerOverlays;
  private readonly secrets: Cell;

  /** `--set conf.number=7` changes which build this is, so the conf is known only once its layer is. */
  static open(workspace: Workspace, conf: Conf, options: LayerOptions): Layers {
    const layers = new Layers(
      workspace,
      conf,
      checkedLabels(readLabels(workspace.project, conf.file), conf, workspace),
      options,
    );
    const values = layers.cell("conf");
    const labels = checkedLabels(labelsIn(values), conf, workspace);
    const sameLabels = labels.join() === layers.labels.join();
    const actual = identify(conf.file, workspace.project.rules, (key) => {
      const cell = values.child(key);
      return cell && { value: cell.force(), place: cell.place };
    });
    if (actual.id === conf.id && actual.env === conf.env && sameLabels) return layers;
    if (layers.overlays.of("conf").length > 0) {
      const moved = new Layers(
        workspace,
        { ...actual, pin: conf.pin, inUse: `${actual.name}/${conf.pin ?? actual.number}` },
        labels,
        options,
      );
      if (actual.name !== conf.name) {
        moved.resolver.warn(`this makes it the build \`${actual.id}\`, not \`${conf.id}\``, {
          place: values.child("name")?.place,
        });
      }
      return moved;
    }
    return fail("a conf's `name`, `number`, `env` and `_labels` cannot differ by environment", {
      place: { file: conf.file },
    });
  }

  private constructor(
    private readonly workspace: Workspace,
    readonly conf: Conf,
    readonly labels: readonly string[],
    private readonly options: LayerOptions,
  ) {
    const { modules, secrets, tracing } = options;
    const { unknownSuffixes } = workspace.project.rules;
    const environment = {
      name: conf.env,
      labels,
      others: workspace.environments,
      otherLabels: workspace.labels,
      unknownSuffixes,
    };
    const resolver = new Resolver(workspace, { environment, secrets, tracing });
    this.resolver = resolver;
    this.overlays = new LayerOverlays(resolver, modules, options.overlays);

    const ownSecrets = (): Draft[] => (modules.includes("secrets") ? [] : this.overlays.of("secrets"));
    this.secrets = resolver.layer("secrets", "secrets", () => [...resolver.secretSheets(conf.env), ...ownSecrets()]);
    this.cells.set(
      "conf",
      resolver.layer("conf", conf.file, () => [confDraft(conf.file, resolver), ...this.overlays.of("conf")]),
    );
    const early: [string, Named][] = [
      ["conf", this.cell("conf")],
      ["env", new EnvName(conf.env, labels)],
      ["secrets", this.secrets],
    ];

    this.cells.set(
      "project",
      this.fileLayer("project", ".", "project", (self) => globals([...early, ...this.selfNames(self, "project")])),
    );
    for (const name of modules) this.cells.set(name, this.moduleLayer(name));
    const byName = new WatchedBundle(
      modules.map((name) => [name, this.cell(name)]),
      (name) => this.onModuleRead?.(name),
    );
    this.names = globals([...early, ["project", this.cell("project")], ["modules", byName]]).with(byName);
  }

  cell(layer: string): Cell {
    return this.cells.get(layer) as Cell;
  }

  /** The values of `_script`, which is no module but may have a `module.yaml` as one does. */
  scriptValues(): Cell {
    const { resolver } = this;
    return resolver.rules.scriptValues
      ? this.moduleLayer(SCRIPT_FOLDER)
      : resolver.layer(SCRIPT_FOLDER, SCRIPT_FOLDER, () => []);
  }

  /** Works out every layer, and checks it against its schema. Errors go to the resolver's problems. */
  check(): void {
    this.checkShared();
    for (const name of this.options.modules) this.checkLayer(name);
  }

  /** The layers that are no module's. */
  checkShared(): void {
    this.resolver.problems.attempt(() => this.secrets.force());
    for (const name of ["conf", "project"]) this.checkLayer(name);
  }

  checkLayer(name: string): void {
    const cell = this.cell(name);
    const [folder, stem] = name === "conf" || name === "project" ? [".", name] : [name, "module"];
    this.resolver.problems.attempt(() => {
      cell.force();
      warnOfOwnKeyTypos(cell, name === "conf", this.resolver.warn);
      const schema = this.workspace.project.sources.findData(folder, `${stem}.schema`);
      if (schema !== undefined) checkSchema(cell, schema, this.workspace.project.sources);
    });
  }

  /** The layers by name, with `secrets` if it has any. */
  shown(): Map<string, Cell> {
    const cells = [...this.cells];
    if (this.secrets.keys()?.length && !this.cells.has("secrets")) cells.splice(1, 0, ["secrets", this.secrets]);
    return new Map(cells);
  }

  values(): ValueMap {
    return new Map(Array.from(this.shown(), ([name, cell]) => [name, cell.force()]));
  }

  /** The cell at a path that starts with a layer's name. */
  at(path: Path): Cell {
    const layers = this.shown();
    const [layer = "", ...keys] =
      path[0] === "modules" && !layers.has("modules") && path.length > 1 ? path.slice(1) : path;
    const root = layers.get(String(layer));
    return descend(
      root ?? fail(`there is no layer \`${layer}\``, { hint: layerHint(String(layer), this.options.modules) }),
      keys,
    );
  }

  private get readsItself(): boolean {
    return this.resolver.rules.expressions === "values";
  }

  private selfNames(self: Lazy, ...names: string[]): [string, Named][] {
    return this.readsItself ? names.map((name) => [name, self]) : [];
  }

  private moduleLayer(name: string): Cell {
    return this.fileLayer(name, name, "module", (self) => {
      const names = this.names.with(new Bundle(this.selfNames(self, "module", name)));
      return this.readsItself ? names : names.without(name);
    });
  }

  private fileLayer(name: string, folder: string, stem: string, names: (self: Lazy) => Names): Cell {
    const { sources } = this.workspace.project;
    const sheets = (self: Lazy): Sheet[] => {
      const path = sources.findData(folder, stem);
      const own = path === undefined ? [] : [this.readOwn(sources.text(path), names(self), folder, stem)];
      return [...own, (under) => this.overlays.above(name, under)];
    };
    return this.resolver.layer(name, folder === "." ? `${stem}.yaml` : `${folder}/${stem}.yaml`, sheets);
  }

  private readOwn(source: Source, names: Names, folder: string, stem: string): Document {
    const isOwnKey = (key: string): boolean => this.readsItself && `\n${source.text}`.includes(`\n${key}:`);
    return this.resolver.read(source, names, folder, {
      ...(stem === "module" && this.resolver.rules.includeSearch === "root-first" && this.moduleFirst(folder)),
      whyMissing: (owner, key) =>
        !owner && isOwnKey(key) ? `a file reads its own keys as \`${stem}.${key}\`` : whyMissing(owner ?? names, key),
    });
  }

  /** Even where templates look for an include in the root first, a module's values look in the module. */
  private moduleFirst(module: string): Pick<Setting, "load" | "locate"> {
    const { project, templates } = this.workspace;
    const locate = (name: string, from: string): string | undefined => {
      const own = posix.join(module, name);
      return project.sources.mayRead(own) && project.sources.kind(own) === "file"
        ? own
        : templates.find(name, from, module);
    };
    const load: Setting["load"] = (name, from) => {
      const path = locate(name, from.source.name);
      return path === undefined ? undefined : templates.at(path);
    };
    return { load, locate };
  }

  /** The names of what the overlays set, for the manifest. */
  overlayNames(): { set: string[]; values: string[] } {
    return this.overlays.names();
  }
}

function checkedLabels(labels: Labels, { env }: Conf, workspace: Workspace): string[] {
  if (labels.size > 0) refuseLabelClash(labels, [env, ...workspace.environments()]);
  return [...labels.keys()];
}

/** Each of these as a name of its own, and under `agc`, where nothing can hide it. */
function globals(members: readonly [string, Named][]): Names {
  return new Names(new Bundle([...members, ["agc", new Bundle(members)]]));
}

/** The cell at a path below another, or an error that says where the path ends. */
export function descend(root: Cell, keys: Path): Cell {
  return keys.reduce((cell, key) => {
    const child = cell.child(key) ?? (/^\d+$/.test(String(key)) ? cell.child(Number(key)) : undefined);
    if (child) return child;
    const hint = whyMissing(cell, String(key)) ?? didYouMean(String(key), (cell.keys() ?? []).map(jsonKey));
    return fail(`\`${pathText(cell.path)}\` has no ${typeof key === "number" ? `item ${key}` : `\`${key}\``}`, {
      hint,
    });
  }, root);
}
