import {
  DEFAULT_RULES,
  isBlank,
  isJsonFile,
  keysDiffer,
  type MapNode,
  type Node,
  nodeValue,
  type Pair,
  pairsOf,
  parseDotenv,
  parseJson,
  parseToml,
  parseYaml,
  type Value,
} from "../data/index.js";
import type { Locator, Source } from "../diagnostics/index.js";
import type { Path } from "../values/index.js";
import type { Spot } from "./failure.js";

export function isYamlOrJson(path: string): boolean {
  return /\.(?:ya?ml|jsonc?)$/i.test(path);
}

export function isData(path: string): boolean {
  return isYamlOrJson(path) || /\.toml$/i.test(path);
}

/** One document of a file. */
export class DataDocument {
  private known: Value | undefined;

  private constructor(
    readonly root: Node,
    readonly source: Source,
  ) {}

  /** Those that hold anything. A file with no known ending is read as YAML. */
  static allIn(source: Source): DataDocument[] {
    const { name, text } = source;
    const parse = isJsonFile(name) ? parseJson : parseYaml;
    const parseOne = /\.toml$/i.test(name) ? parseToml : /\.env$/i.test(name) ? parseDotenv : undefined;
    const roots = parseOne ? [parseOne(source)] : parse(text, source);
    return roots.filter((root) => !isBlank(root)).map((root) => new DataDocument(root, source));
  }

  get value(): Value {
    this.known ??= nodeValue(this.root, { rules: DEFAULT_RULES, locator: this.source });
    return this.known;
  }

  /** The part at a path, or the nearest round it. The fault is in the last key with `inKey`, and else in a scalar. */
  spot(steps: Path, inKey = false): Spot {
    let [node, key]: [Node, Node | undefined] = [this.root, undefined];
    const path: (string | number)[] = [];
    for (const step of steps) {
      const pair: Pair | undefined = pairIn(node, String(step), this.source);
      const next: Node | undefined = node.kind === "list" ? node.items.at(Number(step)) : pair?.value;
      if (!next) return { at: (key ?? node).at, path };
      path.push(pair ? pair.key.text : Number(step));
      [node, key] = [next, pair?.key];
    }
    return { at: (key ?? node).at, path, wrong: inKey ? key : node.kind === "scalar" ? node : undefined };
  }
}

/** A map's pairs, with those that `<<` brings. */
export function pairsIn(map: MapNode, locator: Locator): readonly Pair[] {
  const isPlain = keysDiffer(map.pairs) && map.pairs.every(({ key }) => key.text !== "<<");
  return isPlain ? map.pairs : pairsOf(map, { rules: DEFAULT_RULES, locator });
}

export function pairIn(node: Node | undefined, name: string, locator: Locator): Pair | undefined {
  return node?.kind === "map" ? pairsIn(node, locator).find(({ key }) => key.text === name) : undefined;
}
