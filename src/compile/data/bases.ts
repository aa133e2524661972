import { posix } from "node:path";
import { DATA_EXTENSIONS, type Node } from "../../data/index.js";
import { fail, LIMITS, overLimit, Problems, placing, type Source } from "../../diagnostics/index.js";
import { MODULE_FILE, type Sources } from "../../project/index.js";
import type { Setting } from "../../template/index.js";
import type { Cell, Document, Draft, Resolver } from "../../values/index.js";
import { textsOf } from "../globs.js";
import { type FolderContext, namesAt } from "../job.js";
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
      this.document = resolver.read(source, namesAt(context), context.home, more);
      return [this.document];
    });
  }

  documents(): Draft[] {
    const { sources } = this.resolver.workspace.project;
    return textsOf(this.keys.child("base"), "base").flatMap(({ text, cell }) => {
      const path = this.find(text, cell);
      const files = sources.kind(path) === "file" ? [path] : dataFilesIn(sources, path, 0);
      if (files.length === 0) fail(`the folder \`${path}\` holds no YAML or JSON file`, { place: cell.place });
      return files.flatMap((file) => foreignDocuments(sources.text(file)));
    });
  }

  /** The files and folders that it names, here or in an override for another environment. It never fails. */
  paths(): string[] {
    const quietly = new Problems();
    const cells = quietly.attempt(() => [this.keys.child("base"), this.keys.child("helm")?.child("chart")]) ?? [];
    const chosen = cells.flatMap((cell) => quietly.attempt(() => textsOf(cell, "base")) ?? []).map(({ text }) => text);
    const written = this.document?.roots.flatMap((root) => namesIn(root, "")) ?? [];
    return [...chosen, ...written].flatMap((name) => quietly.attempt(() => this.search(name)) ?? []);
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

function dataFilesIn(sources: Sources, folder: string, depth: number): string[] {
  if (depth > LIMITS.depth) overLimit("depth", { file: folder });
  return [...sources.list(folder)].flatMap(([name, kind]) => {
    const path = posix.join(folder, name);
    if (name.startsWith(".") || MODULE_FILE.test(name)) return [];
    if (kind === "folder") return dataFilesIn(sources, path, depth + 1);
    return DATA_EXTENSIONS.includes(posix.extname(name).toLowerCase()) ? [path] : [];
  });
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
