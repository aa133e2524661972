import { posix } from "node:path";
import { bare, DATA_EXTENSIONS, type Node } from "../../data/index.js";
import { fail, Problems, placing, type Source } from "../../diagnostics/index.js";
import { MODULE_FILE } from "../../project/index.js";
import type { Setting } from "../../template/index.js";
import type { Cell, Document, Draft, Resolver } from "../../values/index.js";
import { textsOf } from "../globs.js";
import { type HelmRequest, readRequest, warnOfVersions } from "../helm/request.js";
import { HelmRunner } from "../helm/runner.js";
import { refuseUnstable } from "../helm/unstable.js";
import { type FolderContext, namesAt } from "../job.js";
import { filesBelow } from "../paths.js";
import { readAsData } from "./body.js";
import { foreignDocuments } from "./foreign.js";

/** The `base` and `helm` of a template's header, for one of its outputs. */
export class Bases {
  private document: Document | undefined;
  private readonly keys: Cell;

  constructor(
    private readonly resolver: Resolver,
    private readonly source: Source,
    private readonly context: FolderContext,
    more?: Partial<Setting>,
  ) {
    this.keys = resolver.layer("", source.name, () => {
      const names = namesAt(context);
      const setting = { ...resolver.setting(names, context.home), ...more };
      const { parsed, select } = readAsData(resolver, resolver.workspace.templates.of(source), names, setting);
      this.document = parsed;
      return select();
    });
  }

  /** What `change` makes of the documents of the files and of the chart. It must be the same for every run of helm. */
  changed(change: (documents: readonly Draft[]) => Draft[]): Draft[] {
    const { workspace, warn } = this.resolver;
    const files = this.files().flatMap((file) => foreignDocuments(workspace.project.sources.text(file)));
    const request = this.helmRequest();
    if (!request) return change(files);
    const { place } = this.keys.child("helm") as Cell;
    const { first, again } = placing(
      () => place,
      () => HelmRunner.of(workspace.project).result(request, this.context.home).documents(place, warn),
    );
    if (this.helmValues) warnOfVersions(this.helmValues, warn);
    const result = change([...files, ...first]);
    if (again) refuseUnstable(result, change([...files, ...again]), place);
    return result;
  }

  helmRequest(): HelmRequest | undefined {
    const helm = this.keys.child("helm");
    if (!helm || bare(helm.force()) === null) return undefined;
    return readRequest(helm, this.resolver.workspace.project.sources, (name) => this.search(name));
  }

  get helmValues(): Cell | undefined {
    return this.keys.child("helm")?.child("values");
  }

  /** The files and folders that it names, here or in an override for another environment. It never fails. */
  paths(): string[] {
    const quietly = new Problems();
    const cells = quietly.attempt(() => [this.keys.child("base"), this.keys.child("helm")?.child("chart")]) ?? [];
    const chosen = cells.flatMap((cell) => quietly.attempt(() => textsOf(cell, "base")) ?? []).map(({ text }) => text);
    const written = this.document?.roots.flatMap((root) => namesIn(root, "")) ?? [];
    // An expression may stand in the rest of such a name.
    const vendors = written.flatMap((name) => /^(?:.*?\/)?_vendor(?=\/)/.exec(name)?.[0] ?? []);
    return [...chosen, ...written, ...vendors].flatMap((name) => quietly.attempt(() => this.search(name)) ?? []);
  }

  private files(): string[] {
    const { sources } = this.resolver.workspace.project;
    return textsOf(this.keys.child("base"), "base").flatMap(({ text, cell }) => {
      const path = this.find(text, cell);
      if (sources.kind(path) === "file") return path;
      if (sources.kind(`${path}/Chart.yaml`))
        fail(`\`${path}\` is a chart`, { place: cell.place, hint: `write \`helm: {chart: ${text}}\`` });
      const all = filesBelow(sources, path, (name) => !name.startsWith(".") && !MODULE_FILE.test(name));
      const files = all.filter((file) => DATA_EXTENSIONS.includes(posix.extname(file).toLowerCase()));
      const kustomization = files.find((file) => /\/kustomization\.ya?ml$/.test(file));
      if (kustomization) {
        this.resolver.warn(`agc does not run kustomize, so \`${kustomization}\` is written out as one more document`, {
          place: cell.place,
          hint: "name the files that you want, or save what `kubectl kustomize` prints and name that",
        });
      }
      return files.length > 0
        ? files
        : fail(`the folder \`${path}\` holds no YAML or JSON file`, { place: cell.place });
    });
  }

  private find(name: string, cell: Cell): string {
    return placing(
      () => cell.place,
      () =>
        this.search(name) ??
        fail(`there is no file or folder \`${name}\``, {
          hint: "it is looked for beside the template, in the module, in the root and in `templates.includePaths`",
        }),
    );
  }

  private search(name: string): string | undefined {
    if (name === "") return undefined;
    const { templates } = this.resolver.workspace;
    return templates.find(name, this.source.name, this.context.home, true);
  }
}

/** The texts at `base` and `helm.chart`, under any suffix. `path` is the way to `node`, without suffixes. */
function namesIn(node: Node, path: string): string[] {
  if (node.kind === "scalar") return path === "/base" || path === "/helm/chart" ? [node.text] : [];
  if (node.kind === "list") return node.items.flatMap((item) => namesIn(item, path));
  return node.pairs.flatMap(({ key, value }) => {
    const name = key.text.replace(/@.*/s, "");
    return namesIn(value, name === "" ? path : `${path}/${name}`);
  });
}
