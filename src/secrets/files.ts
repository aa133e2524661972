import type { Node } from "../data/index.js";
import { fail, Problems, type Warn } from "../diagnostics/index.js";
import { type Project, projectEnvironments, projectLabels } from "../project/index.js";
import { ELSEWHERE, Environment, type SecretTree } from "../values/index.js";
import type { Specificity } from "../values/overrides/specificity.js";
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
  of(env: string, warn: Warn, labels: readonly string[]): SecretFile[] {
    const problems = new Problems();
    const taken = this.namesFor(env, warn, labels).flatMap(({ name, specificity }) => {
      const file = problems.attempt(() => this.read(name));
      return file ? { file, specificity } : [];
    });
    problems.attempt(() => refuseClashes(taken));
    problems.throwErrors();
    return taken.map(({ file }) => file);
  }

  private namesFor(env: string, warn: Warn, labels: readonly string[]) {
    const environment = new Environment({
      name: env,
      labels,
      others: () => projectEnvironments(this.project),
      otherLabels: () => [...projectLabels(this.project).keys()],
      unknownSuffixes: "reported",
      warn,
    });
    const names: { name: string; specificity?: Specificity }[] = [];
    for (const [name, kind] of this.project.sources.list(".")) {
      if (kind !== "file") continue;
      const [matched, suffix] = SECRET_FILE.exec(name) ?? [];
      const match = suffix && environment.match({ stem: "secrets", suffix, place: () => ({ file: name }) }, true);
      if (matched && !suffix) names.push({ name });
      else if (typeof match === "object") names.push({ name, specificity: match });
      else if (match !== ELSEWHERE) warnOfUnusedFile(this.project, name, warn);
    }
    return names.sort((a, b) => (a.specificity?.rank ?? 0) - (b.specificity?.rank ?? 0));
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

interface Taken {
  readonly file: SecretFile;
  readonly specificity: Specificity | undefined;
}

/** Of two files neither of which is more specific, nothing says which should win, unless a third beats both. */
function refuseClashes(taken: readonly Taken[]): void {
  const beats = (one: Taken, other: Taken): boolean => one.specificity?.beats(other.specificity) ?? false;
  for (const [index, one] of taken.entries()) {
    for (const other of taken.slice(0, index).filter((earlier) => !beats(one, earlier))) {
      const thirds = taken.filter((third) => beats(third, one) && beats(third, other));
      const above = thirds.flatMap(({ file }) => file.sealed.map(({ root }) => root));
      for (const tree of one.file.sealed)
        for (const twin of other.file.sealed) refuseClash(tree, twin, above, "secrets");
    }
  }
}

function refuseClash({ root, locator }: SecretTree, other: SecretTree, above: readonly Node[], path: string): void {
  if (above.some(({ kind }) => kind !== "map")) return;
  if (root.kind === "map" && other.root.kind === "map") {
    for (const { key, value } of root.pairs) {
      const twin = child(other.root, key.text);
      const inner = above.flatMap((node) => child(node, key.text) ?? []);
      if (twin) refuseClash({ root: value, locator }, { ...other, root: twin }, inner, `${path}.${key.text}`);
    }
  } else if (root.kind !== "scalar" || other.root.kind !== "scalar" || root.text !== other.root.text) {
    fail(`two equally specific files set \`${path}\``, {
      place: locator.place(root.at),
      notes: [{ message: "it is also set at", place: other.locator.place(other.root.at) }],
      hint: "keep it in one of them, or set it in a file with both suffixes, joined by `+`",
    });
  }
}
