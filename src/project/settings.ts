import {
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
import { SETTINGS_SHAPE } from "./settings-schema.js";
import { checkShape } from "./shape.js";
import type { Sources } from "./sources.js";

export type SyntaxSettings = Partial<Omit<Syntax, "delimiters">> & { delimiters?: Partial<Syntax["delimiters"]> };
type Recipients = string | readonly string[];

/** The settings as the file has them. `SETTINGS_SHAPE` says what each means. */
export interface Settings {
  readonly buildsDir?: string;
  readonly filtersDir?: string;
  readonly compat?: boolean;
  readonly strict?: boolean;
  readonly environments?: readonly string[];
  readonly validate?: boolean | { readonly exclude?: readonly string[] };
  readonly secrets?: { readonly recipients?: Recipients | Readonly<Record<string, Recipients>> };
  readonly writeModuleYaml?: boolean;
  readonly plugins?: readonly string[];
  readonly templates?: SyntaxSettings & {
    readonly extensions?: readonly string[];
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

const SEARCH_PLACES = [
  ...["", ".yaml", ".yml", ".json", ".jsonc"].map((ending) => `.agcrc${ending}`),
  ...[".mjs", ".js", ".cjs"].map((ending) => `agc.config${ending}`),
  "package.json",
];

/** The settings in the file `named`, or else in the root. */
export async function loadSettings(sources: Sources, named: string | undefined): Promise<SettingsFile | undefined> {
  const path = named === undefined ? findSettings(sources) : sources.allow(named);
  if (path === undefined) return undefined;
  const tree = await loadTree(sources, path);
  if (!tree?.node) return { path, settings: {}, values: undefined };
  checkShape(tree.node, SETTINGS_SHAPE, tree.locator, "setting");
  const settings = toPlain(nodeValue(tree.node, { rules: DEFAULT_RULES, locator: tree.locator })) as Settings;
  return { path, settings, values: tree.child("values") };
}

/** Looks before cosmiconfig is loaded, which most runs then never pay for, and which would let one file hide another. */
function findSettings(sources: Sources): string | undefined {
  const holdsSettings = (name: string): boolean =>
    name !== "package.json" || (sources.text(name).text.includes('"agc"') && parse(sources, name) !== undefined);
  const [first, second] = SEARCH_PLACES.filter((name) => sources.kind(name) === "file" && holdsSettings(name));
  if (second)
    fail(`both \`${first}\` and \`${second}\` hold settings`, { place: { file: second }, hint: "keep one of them" });
  return first;
}

async function loadTree(sources: Sources, path: string): Promise<Tree | undefined> {
  if (!/\.[cm]?js$/.test(path)) return parse(sources, path);
  sources.file(path);
  const { cosmiconfig } = await import("cosmiconfig");
  const found = await cosmiconfig("agc")
    .load(sources.absolute(path))
    .catch((cause: unknown) => {
      const message = `the settings cannot be loaded: ${messageOf(cause)}`;
      throw new AgcError([{ severity: "error", message, place: { file: path } }], { cause });
    });
  if (!found || found.isEmpty) return undefined;
  const locator: Locator = { place: () => ({ file: path }) };
  const text = placing(
    () => ({ file: path }),
    () => writeJson(fromPlain(withoutUndefined(found.config))),
  );
  return new Tree(parseJson(text, locator)[0], locator);
}

function withoutUndefined(config: unknown): unknown {
  if (typeof config !== "object" || config === null || Object.getPrototypeOf(config) !== Object.prototype)
    return config;
  const entries = Object.entries(config).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, withoutUndefined(value)]));
}

function parse(sources: Sources, path: string): Tree | undefined {
  const source = sources.text(path);
  const [node, second] = parseDocuments(source.text, source, isJsonFile(path), DEFAULT_RULES);
  if (second) fail("the settings must be one document", { place: source.place(second.at) });
  const tree = new Tree(node, source);
  return /(?:^|\/)package\.json$/.test(path) ? tree.child("agc") : tree;
}
