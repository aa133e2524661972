import type { Diagnostic } from "../diagnostics/index.js";
import type { EnvironmentCompiler } from "./environment-compiler.js";
import type { Output } from "./output-renderer.js";

interface Remembered {
  /** What checking the layers came to. It holds as long as no values file changes. */
  readonly diagnostics: readonly Diagnostic[];
  readonly variables: readonly string[];
  readonly folders: Map<string, readonly Output[]>;
}

/**
 * The files that each module made in each environment, for `watch`. A module is kept only if making it did nothing
 * else: it gave no error or warning, and read no process variable and no other module's output.
 */
export class Memory {
  private readonly byConf = new Map<string, Remembered>();
  /** The folders that each rendered or copied file has gone into. */
  private readonly users = new Map<string, Set<string>>();

  /** Drops what a file went into. It gives false if that is not known. */
  forget(path: string): boolean {
    const folders = this.users.get(path);
    for (const folder of folders ?? []) for (const known of this.byConf.values()) known.folders.delete(folder);
    return folders !== undefined;
  }

  compile(envCompiler: EnvironmentCompiler): void {
    const { resolver, renderer } = envCompiler;
    const { folders } = this.checkLayers(envCompiler);
    for (const folder of envCompiler.folders) {
      // Under compat a template's change to a list is seen by the templates after it.
      const kept = resolver.valuesChanged ? undefined : folders.get(folder);
      if (kept) {
        for (const output of kept) resolver.problems.attempt(() => renderer.add(output));
        continue;
      }
      const effects = resolver.effects;
      const reads = renderer.read.length;
      const before = renderer.outputs.size;
      envCompiler.compileFolder(folder);
      const outputs = [...renderer.outputs.values()].slice(before);
      const readsOwn = renderer.read.slice(reads).every((read) => outputs.some(({ path }) => path === read));
      folders.delete(folder);
      if (readsOwn && effects === resolver.effects && !resolver.valuesChanged) folders.set(folder, outputs);
      for (const { source } of outputs.flatMap(({ jobs }) => jobs))
        this.users.set(source, (this.users.get(source) ?? new Set()).add(folder));
    }
  }

  private checkLayers({ layers, resolver }: EnvironmentCompiler): Remembered {
    let known = this.byConf.get(layers.conf.file);
    if (!known) {
      layers.check();
      known = { diagnostics: resolver.problems.all, variables: [...resolver.variables], folders: new Map() };
      this.byConf.set(layers.conf.file, known);
    }
    for (const diagnostic of known.diagnostics) resolver.problems.add(diagnostic);
    for (const name of known.variables) resolver.variables.add(name);
    return known;
  }
}
