import { fail, Problems, type Warn } from "../diagnostics/index.js";
import { type Project, projectEnvironments } from "../project/index.js";
import { ELSEWHERE, Environment, type SecretTree } from "../values/index.js";
import { readEjson } from "./ejson.js";
import { SopsFile } from "./sops/file.js";
import { child, type SecretFile } from "./tree.js";
import { warnOfUnusedFile } from "./unused-files.js";

const SECRET_FILE = /^secrets(?:@([^.]+))?\.(sops\.ya?ml|sops\.json|ejson|eyaml|eyml)$/;

/** The SOPS and EJSON files in a project's root. Each is read once, when an environment first needs it. */
export class SecretFiles {
  private readonly files = new Map<string, SecretFile>();

  constructor(private readonly project: Project) {}

  /** Those that an environment takes, least specific first. */
  of(env: string, warn: Warn): SecretFile[] {
    const problems = new Problems();
    const files = this.byRank(env, warn).flatMap((names) => {
      const equals = names.flatMap((name) => problems.attempt(() => this.read(name)) ?? []);
      if (equals.length > 1) problems.attempt(() => refuseClashes(equals));
      return equals;
    });
    problems.throwErrors();
    return files;
  }

  private byRank(env: string, warn: Warn): string[][] {
    const others = (): string[] => projectEnvironments(this.project);
    const environment = new Environment({ name: env, others, unknownSuffixes: "reported", warn });
    const ranks: string[][] = [];
    for (const [name, kind] of this.project.sources.list(".")) {
      const [matched, suffix] = (kind === "file" && SECRET_FILE.exec(name)) || [];
      if (kind === "file" && !matched) warnOfUnusedFile(this.project, name, warn);
      if (!matched) continue;
      const rank = suffix === undefined ? 0 : environment.rank("secrets", suffix, true, () => ({ file: name }));
      if (rank === undefined) warnOfUnusedFile(this.project, name, warn);
      else if (rank !== ELSEWHERE) ranks[rank] = [...(ranks[rank] ?? []), name];
    }
    return ranks;
  }

  private read(name: string): SecretFile {
    let file = this.files.get(name);
    if (!file) {
      const { sources } = this.project;
      const [source, json] = [sources.text(name), name.endsWith("json")];
      file = name.includes(".sops.") ? new SopsFile(source, json, sources.absolute(name)) : readEjson(source, json);
      this.files.set(name, file);
    }
    return file;
  }
}

/** Nothing says which of two equally specific files should win. */
function refuseClashes(files: readonly SecretFile[]): void {
  for (const [index, file] of files.entries()) {
    const earlier = files.slice(0, index).flatMap(({ sealed }) => sealed);
    for (const tree of file.sealed) for (const other of earlier) refuseClash(tree, other, "secrets");
  }
}

function refuseClash({ root, locator }: SecretTree, other: SecretTree, path: string): void {
  if (root.kind === "map" && other.root.kind === "map") {
    for (const { key, value } of root.pairs) {
      const twin = child(other.root, key.text);
      if (twin) refuseClash({ root: value, locator }, { ...other, root: twin }, `${path}.${key.text}`);
    }
  } else if (root.kind !== "scalar" || other.root.kind !== "scalar" || root.text !== other.root.text) {
    fail(`two equally specific files set \`${path}\``, {
      place: locator.place(root.at),
      notes: [{ message: "it is also set at", place: other.locator.place(other.root.at) }],
      hint: "keep it in one of them",
    });
  }
}
