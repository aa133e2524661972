import { cellAt, ENTRIES_KEY, type EnvironmentCompiler, entryValues, ProjectCompiler } from "../../compile/index.js";
import { type Value, writeYaml } from "../../data/index.js";
import { AgcError, type Diagnostic, Problems } from "../../diagnostics/index.js";
import { type Conf, holdsEntries, type Project, readConf } from "../../project/index.js";
import { placeholderSecrets } from "../../secrets/index.js";
import { type Assignment, type Cell, opened, type Path, pathText, type SecretReader } from "../../values/index.js";

/** Each scalar and empty collection by its path, as text that tells spellings apart; or why it has no value. */
export type Snapshot = ReadonlyMap<string, string | AgcError>;

/** The values of a project's environments, in one state of its sources. Each is resolved when it is first asked for. */
export class ProjectValues {
  private readonly environments = new Map<string, EnvironmentValues>();

  private constructor(private readonly compiler: ProjectCompiler) {}

  static async open(project: Project, set: readonly Assignment[] = []): Promise<ProjectValues> {
    const sealed = placeholderSecrets(project);
    // A placeholder is named for its key, which a value from the command line does not have.
    const secrets: SecretReader = {
      placeholders: true,
      value: (_key, ciphertext, place) => sealed.value("", ciphertext, place),
      layer: (...environment) => sealed.layer(...environment),
    };
    return new ProjectValues(await ProjectCompiler.open(project, { overlays: { set }, secrets }));
  }

  of({ file }: Conf): EnvironmentValues {
    const values = this.environments.get(file) ?? new EnvironmentValues(this.compiler, file);
    this.environments.set(file, values);
    return values;
  }
}

export class EnvironmentValues {
  private started: EnvironmentCompiler | undefined;
  private readonly snapshots = new Map<string, Snapshot>();

  constructor(
    private readonly compiler: ProjectCompiler,
    private readonly file: string,
  ) {}

  get layerNames(): string[] {
    return ["conf", "project", ...this.compiler.layout.modules];
  }

  private get environment(): EnvironmentCompiler {
    const { project } = this.compiler.workspace;
    this.started ??= this.compiler.start(readConf(project, project.sources.absolute(this.file)));
    return this.started;
  }

  /** The cell that a path starts from, and the keys below it: a layer, or an entry. A path to neither is an error. */
  rootOf(path: Path): { cell: Cell; length: number } {
    const length = path[1] === ENTRIES_KEY && this.hasEntries(String(path[0])) ? 3 : 1;
    return { cell: cellAt(this.environment, path.slice(0, length)), length };
  }

  /** The names of a module's entries, unless it has a value called `entries`. */
  entryNames(layer: string): Value[] {
    return this.hasEntries(layer) ? [...(entryValues(this.environment, layer)?.keys() ?? [])] : [];
  }

  /** The cells on the way to a path, from its root on, as far as they have values. */
  along(path: Path): Cell[] {
    const { cell: root, length } = this.rootOf(path);
    root.keys();
    const cells = [root];
    for (const key of path.slice(length)) {
      const child = childOf(cells.at(-1) as Cell, key);
      if (!child || !new Problems().attempt(() => child.draft)) break;
      cells.push(child);
    }
    return cells;
  }

  at(path: Path): Cell | undefined {
    return this.along(path)[path.length - this.rootOf(path).length];
  }

  snapshot(layer: string): Snapshot {
    const known = this.snapshots.get(layer);
    if (known) return known;
    const leaves = new Map<string, string | AgcError>();
    record(leaves, [layer], () => this.environment.layers.cell(layer));
    for (const name of new Problems().attempt(() => this.entryNames(layer)) ?? []) {
      const path = [layer, ENTRIES_KEY, String(name)];
      record(leaves, path, () => this.rootOf(path).cell);
    }
    this.snapshots.set(layer, leaves);
    return leaves;
  }

  /** A path at which these values and others differ. */
  differsFrom(other: EnvironmentValues, layers: readonly string[] = this.layerNames): string | undefined {
    for (const layer of layers) {
      const path = firstDifference(other.snapshot(layer), this.snapshot(layer));
      if (path !== undefined) return path;
    }
    return undefined;
  }

  /** What would stop a build before any file is made: expressions that fail, and schemas. */
  errors(): Diagnostic[] {
    const problems = new Problems();
    problems.attempt(() => {
      this.environment.layers.check();
      this.environment.resolver.problems.throwErrors();
    });
    return problems.all.filter(({ severity }) => severity === "error");
  }

  private hasEntries(layer: string): boolean {
    const { workspace, layout } = this.compiler;
    if (!layout.modules.includes(layer) || !holdsEntries(workspace.project, layer)) return false;
    return !this.environment.layers.cell(layer).child(ENTRIES_KEY);
  }
}

/** `ports.80` finds the key `80` and the item 80 alike. */
export function childOf(cell: Cell, key: string | number): Cell | undefined {
  return cell.child(key) ?? (/^\d+$/.test(String(key)) ? cell.child(Number(key)) : undefined);
}

function record(leaves: Map<string, string | AgcError>, path: readonly Value[], find: () => Cell): void {
  try {
    const cell = find();
    const draft = opened(cell.draft);
    const parts = cell.all();
    if (parts.length === 0) leaves.set(pathText(path), writeYaml(cell.force(), { finalNewline: false }));
    else if ("tag" in draft && draft.tag !== undefined) leaves.set(pathText(path), draft.tag);
    // Under YAML 1.1 a key may be a number, where the same key from the command line is text.
    const keyOf = ({ path: own }: Cell): Value => (draft.kind === "list" ? (own.at(-1) as Value) : String(own.at(-1)));
    for (const part of parts) record(leaves, [...path, keyOf(part)], () => part);
  } catch (error) {
    if (!(error instanceof AgcError)) throw error;
    leaves.set(pathText(path), error);
  }
}

/** A path at which two snapshots differ. Errors count as the same wherever they stand, as an edit moves lines. */
function firstDifference(first: Snapshot, second: Snapshot): string | undefined {
  const text = (leaf: string | AgcError | undefined): string | undefined =>
    leaf instanceof AgcError ? `\0${leaf.diagnostics.at(-1)?.message}` : leaf;
  return [...second.keys(), ...first.keys()].find((path) => text(first.get(path)) !== text(second.get(path)));
}
