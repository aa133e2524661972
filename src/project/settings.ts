import type * as Cosmiconfig from "cosmiconfig";
import {
  DATA_EXTENSIONS,
  DEFAULT_RULES,
  fromPlain,
  isJsonFile,
  type Node,
  nodeValue,
  parseDocuments,
  parseJson,
  toPlain,
  writeJson,
} from "../data/index.js";
import { AgcError, fail, type Locator, messageOf, placing } from "../diagnostics/index.js";
import type { Syntax } from "../template/index.js";
import { importModule } from "./import-module.js";
import { SETTINGS_SHAPE } from "./settings-schema.js";
import { checkShape } from "./shape.js";
import type { Sources } from "./sources.js";

export type SyntaxSettings = Partial<Omit<Syntax, "delimiters">> & { delimiters?: Partial<Syntax["delimiters"]> };
type Recipients = string | readonly string[];

export interface ValidateSettings {
  readonly exclude?: readonly string[];
  readonly schemas?: Readonly<Record<string, string>>;
  readonly kubernetes?: readonly string[];
  readonly rules?: readonly string[];
  readonly programs?: readonly { readonly files: string | readonly string[]; readonly run: readonly string[] }[];
}

/** The settings as the file has them. `SETTINGS_SHAPE` says what each means. */
export interface Settings {
  readonly buildsDir?: string;
  readonly filtersDir?: string;
  readonly currentDir?: string;
  readonly releaseBranch?: string;
  readonly promote?: readonly string[];
  readonly confs?: readonly string[];
  readonly dialect?: "agc" | "jinja2" | "ansible";
  readonly compat?: boolean;
  readonly strict?: boolean;
  readonly environments?: readonly string[];
  readonly validate?: boolean | ValidateSettings;
  readonly secrets?: { readonly recipients?: Recipients | Readonly<Record<string, Recipients>> };
  readonly writeModuleYaml?: boolean;
  readonly plugins?: readonly string[];
  readonly templates?: SyntaxSettings & {
    readonly newlineSequence?: string;
    readonly extensions?: readonly string[];
    readonly data?: readonly string[];
    readonly includePaths?: readonly string[];
  };
}

export interface SettingsFile {
  readonly path: string;
  readonly settings: Settings;
  /** The `values` setting as it was parsed, so that its scalars keep their spelling. */
  readonly values: Tree | undefined;
}

class Tree {
  constructor(
    readonly node: Node | undefined,
    readonly locator: Locator,
  ) {}

  child(key: string): Tree | undefined {
    const pair = this.node?.kind === "map" ? this.node.pairs.find((one) => one.key.text === key) : undefined;
    return pair && new Tree(pair.value, this.locator);
  }
}

const CODE_EXTENSIONS = [".mjs", ".js", ".cjs"];
const SEARCH_PLACES = [
  ...["", ...DATA_EXTENSIONS].map((ending) => `.agcrc${ending}`),
  ...CODE_EXTENSIONS.map((ending) => `agc.config${ending}`),
  "package.json",
];

/** The settings in the file `named`, or else in the root. */
export async function loadSettings(sources: Sources, named: string | undefined): Promise<SettingsFile | undefined> {
  const path = named === undefined ? onlyCandidate(sources) : sources.allow(named);
  if (path === undefined) return undefined;
  const tree = await explore(sources, path, named === undefined);
  if (!tree?.node) return { path, settings: {}, values: undefined };
  checkShape(tree.node, SETTINGS_SHAPE, tree.locator, "setting");
  const settings = toPlain(nodeValue(tree.node, { rules: DEFAULT_RULES, locator: tree.locator })) as Settings;
  return { path, settings, values: tree.child("values") };
}

/** cosmiconfig stops at the first file, which would hide a second. With none, it need not be loaded at all. */
function onlyCandidate(sources: Sources): string | undefined {
  const holdsSettings = (name: string): boolean =>
    name !== "package.json" ||
    (sources.text(name).text.includes('"agc"') && parse(sources, name).child("agc") !== undefined);
  const [first, second] = SEARCH_PLACES.filter((name) => sources.kind(name) === "file" && holdsSettings(name));
  if (second)
    fail(`both \`${first}\` and \`${second}\` hold settings`, { place: { file: second }, hint: "keep one of them" });
  return first;
}

/** cosmiconfig gets agc's own loaders: data keeps its encodings and its lines, and a module may be ESM. */
async function explore(sources: Sources, path: string, search: boolean): Promise<Tree | undefined> {
  const { cosmiconfigSync } = require("cosmiconfig") as typeof Cosmiconfig;
  const data: Cosmiconfig.LoaderSync = (file) => {
    const tree = parse(sources, sources.pathOf(file));
    return /package\.\w+$/.test(file) ? { agc: tree.child("agc") } : tree;
  };
  const loaders = {
    ...Object.fromEntries([...DATA_EXTENSIONS, "noExt", "default"].map((ending) => [ending, data])),
    ...Object.fromEntries(CODE_EXTENSIONS.map((ending) => [ending, (file: string) => importModule(file)])),
  };
  sources.file(path);
  try {
    const explorer = cosmiconfigSync("agc", {
      searchPlaces: SEARCH_PLACES,
      searchStrategy: "none",
      loaders,
      cache: false,
    });
    const found: unknown = (search ? explorer.search(sources.root) : explorer.load(sources.absolute(path)))?.config;
    const config = found instanceof Promise ? (await found).default : found;
    return config === undefined || config instanceof Tree ? config : treeOf(config, path);
  } catch (cause) {
    if (cause instanceof AgcError) throw cause;
    const message = `the settings cannot be loaded: ${messageOf(cause)}`;
    throw new AgcError([{ severity: "error", message, place: { file: path } }], { cause });
  }
}

/** Settings that a module exported. */
function treeOf(config: unknown, path: string): Tree {
  const locator: Locator = { place: () => ({ file: path }) };
  const text = placing(
    () => ({ file: path }),
    () => writeJson(fromPlain(withoutUndefined(config))),
  );
  return new Tree(parseJson(text, locator)[0], locator);
}

function withoutUndefined(config: unknown): unknown {
  if (typeof config !== "object" || config === null || Object.getPrototypeOf(config) !== Object.prototype)
    return config;
  const entries = Object.entries(config).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, withoutUndefined(value)]));
}

function parse(sources: Sources, path: string): Tree {
  const source = sources.text(path);
  const [node, second] = parseDocuments(source.text, source, isJsonFile(path), DEFAULT_RULES);
  if (second) fail("the settings must be one document", { place: source.place(second.at) });
  return new Tree(node, source);
}
