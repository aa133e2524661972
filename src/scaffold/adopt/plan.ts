import { posix } from "node:path";
import type { BuildFile, Files } from "../../compile/index.js";
import { compareText, type Value, writeYaml } from "../../data/index.js";
import { isCollection } from "../../diff/data/show.js";
import { conditionFor } from "./conditions.js";
import { documentsOf, isEncrypted, isValid, type Loss, lossesOf, sameBytes, textOf } from "./contents.js";
import { dataTemplate } from "./data-template.js";
import { TreeBuilder } from "./data-tree.js";
import type { Folder } from "./folders.js";
import { marked, unmarked } from "./marked.js";
import { NamedValues } from "./named-values.js";
import { copyName, disguised, folderName, globFor, isOrdinary, templateName } from "./names.js";
import { type ByEnv, exactSuffix, groupEnvs, type Reach, reachOf } from "./suffixes.js";
import { switchFor, textTemplate } from "./text-template.js";
import { yamlText } from "./yaml-lines.js";

/** The ways to write a file, from the one that says least twice to the one that always works. */
export const FORMS = ["data", "words", "lines", "copy"] as const;
export type Form = (typeof FORMS)[number];

export interface AdoptedFile {
  /** In the environments' folders. */
  readonly path: string;
  readonly form: Form;
  /** The files of the project that give it. */
  readonly sources: readonly string[];
  readonly lost: readonly Loss[];
}

export interface Plan {
  /** The whole project. */
  readonly files: Files;
  readonly adopted: readonly AdoptedFile[];
}

const GIT_ATTRIBUTES =
  "# Sources and builds are kept byte for byte, so git must not change their line ends.\n* -text\n";
const LONGEST_IN_NAME = 40;

/** The project for these folders. `plainest` has the files that did not come back in a better form. */
export function planProject(folders: readonly Folder[], module: string, plainest: ReadonlyMap<string, Form>): Plan {
  return new Planner(folders, module).plan(plainest);
}

class Planner {
  private readonly files = new Map<string, BuildFile>();
  private readonly values: NamedValues;
  private readonly everyone: Reach;
  /** Data templates are written last, once it is known which values several of them share. */
  private readonly later: (() => void)[] = [];
  private readonly executables: string[] = [];
  private readonly unchecked: string[] = [];
  private hasBlocks = false;

  constructor(
    private readonly folders: readonly Folder[],
    private readonly module: string,
  ) {
    this.values = new NamedValues(module);
    this.everyone = reachOf(folders.map(({ env }) => env));
  }

  plan(plainest: ReadonlyMap<string, Form>): Plan {
    const paths = [...new Set(this.folders.flatMap(({ files }) => [...files.keys()]))].sort(compareText);
    const folderPaths = new Set(
      paths.flatMap((path) => Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index))),
    );
    const adopted = paths.map((path) => this.adopt(path, plainest.get(path) ?? "data", folderPaths));
    for (const write of this.later) write();

    const executables = this.executables.length > 0 ? `_executable:\n${unmarked(this.executables.join(""))}` : "";
    this.addText(
      `${this.module}/module.yaml`,
      this.values.text + executables || "# Values for this module's templates go here.\n",
    );
    for (const { name, env } of this.folders) {
      const conf = new Map<Value, Value>([
        ["name", name],
        ["number", 1],
      ]);
      this.addText(`conf_${name}.yaml`, writeYaml(env === name ? conf : conf.set("env", env)));
    }
    const settings = new Map<Value, Value>([["writeModuleYaml", false]]);
    if (this.hasBlocks) settings.set("templates", new Map([["trimBlocks", true]]));
    if (this.unchecked.length > 0) settings.set("validate", new Map([["exclude", this.unchecked]]));
    this.addText(".agcrc.yaml", writeYaml(settings));
    this.addText(".gitattributes", GIT_ATTRIBUTES);
    return { files: this.files, adopted };
  }

  private adopt(path: string, best: Form, folderPaths: ReadonlySet<string>): AdoptedFile {
    const versions = new Map(
      this.folders.flatMap(({ env, files }) => (files.has(path) ? [[env, files.get(path) as BuildFile] as const] : [])),
    );
    const all = [...versions.values()];
    const [first] = all as [BuildFile];
    const name = posix.basename(path);
    const folder = [this.module, ...path.split("/").slice(0, -1).map(folderName)].join("/");
    const executable = this.noteModes(path, versions);

    const texts = new Map(Array.from(versions, ([env, file]) => [env, textOf(file)]));
    const isSame = all.every((file) => sameBytes(file, first));
    const isPlain = isSame && versions.size === this.everyone.size && isOrdinary(name);
    if (best === "copy" || isPlain || [...texts.values()].includes(undefined)) {
      return { path, form: "copy", sources: this.addCopies(folder, name, versions, executable), lost: [] };
    }

    const source = `${folder}/${folderPaths.has(`${path}.tpl`) ? `${disguised(name)}.tpl` : templateName(name)}`;
    const known = texts as ByEnv<string>;
    const context = name.replace(/(?<=.)\.[^.]*$/, "");
    const when =
      versions.size < this.everyone.size
        ? [`when:${yamlText(conditionFor(new Set(versions.keys()), this.everyone))}`]
        : [];
    const documents = best === "data" && !isSame ? dataOf(path, known) : undefined;
    const distinct = [...new Set(known.values())];
    if (documents) {
      const builder = new TreeBuilder(documents, this.values, context);
      const trees = builder.trees();
      const body = (): string => dataTemplate(trees, reachOf(versions.keys()), this.values);
      this.later.push(() => this.addText(source, header(["data: true", ...when]) + body(), executable));
      const lost = new Set(distinct.flatMap((text) => lossesOf(path, text)));
      if (builder.reorders) lost.add("order");
      return { path, form: "data", sources: [source], lost: [...lost] };
    }
    const form = best === "lines" ? best : "words";
    const body = textTemplate(known, { values: this.values, context, words: form === "words" });
    this.hasBlocks ||= body.includes("{% endif %}");
    if (!distinct.every((text) => isValid(path, text))) this.unchecked.push(globFor(`${this.module}/${path}`));
    // A byte-order mark at the start of a source is no part of its text.
    this.addText(source, header(when) + body.replace(/^\ufeff/, "{{ '\\ufeff' }}"), executable);
    return { path, form, sources: [source], lost: [] };
  }

  /** One copy for each version. Its name gives nothing in the other environments, which leaves it out. */
  private addCopies(folder: string, name: string, versions: ByEnv<BuildFile>, executable: boolean): string[] {
    const all = [...versions.values()];
    const ids = new Map(
      Array.from(versions, ([env, file]) => [env, String(all.findIndex((other) => sameBytes(file, other)))]),
    );
    return Array.from(groupEnvs(ids), ([id, envs]) => {
      const source = `${folder}/${copyName(name, this.conditionInName(envs, name))}`;
      this.files.set(source, { bytes: (all[Number(id)] as BuildFile).bytes, executable });
      return source;
    });
  }

  private conditionInName(envs: ReadonlySet<string>, name: string): string | undefined {
    if (envs.size === this.everyone.size) return undefined;
    const condition = conditionFor(envs, this.everyone);
    const subjects = [name, `${[...envs][0]} ${name}`];
    return condition.length > LONGEST_IN_NAME ? switchFor(envs, this.everyone, this.values, subjects) : condition;
  }

  /** Gives the bit of the source. `_executable` lists what that and a `#!` line would get wrong. */
  private noteModes(path: string, versions: ByEnv<BuildFile>): boolean {
    const always = [...versions.values()].every(({ executable }) => executable);
    for (const wanted of always ? [] : [true, false]) {
      const isWrong = ({ executable, bytes }: BuildFile): boolean =>
        executable === wanted && wanted !== (bytes[0] === 0x23 && bytes[1] === 0x21);
      const envs = new Set([...versions].filter(([, file]) => isWrong(file)).map(([env]) => env));
      if (envs.size === 0) continue;
      const { suffix } = exactSuffix(envs, reachOf(versions.keys()));
      const glob = yamlText(marked((wanted ? "" : "!") + globFor(path)));
      this.executables.push(`  -${suffix === "" ? "" : ` "@${suffix}":`}${glob}\n`);
    }
    return always;
  }

  private addText(path: string, text: string, executable = false): void {
    this.files.set(path, { bytes: Buffer.from(text), executable });
  }
}

function dataOf(path: string, texts: ByEnv<string>): ByEnv<Value[]> | undefined {
  const read = new Map([...new Set(texts.values())].map((text) => [text, documentsOf(path, text, true)]));
  // Almost any text is a YAML scalar.
  const isData = (documents: Value[] | undefined) => documents?.every(isCollection) && !isEncrypted(documents);
  if (![...read.values()].every(isData)) return undefined;
  return new Map(Array.from(texts, ([env, text]) => [env, read.get(text) as Value[]]));
}

function header(lines: readonly string[]): string {
  return lines.length === 0 ? "" : ["{#---", ...lines, "---#}", ""].join("\n");
}
