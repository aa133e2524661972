import { type Node, parseYaml } from "../data/index.js";
import { Problems, type Source } from "../diagnostics/index.js";
import { splitSuffix } from "../values/index.js";

/** A `!secret` value as it stands in a file's text. Values files are templates, so they cannot simply be parsed. */
export interface Written {
  readonly source: Source;
  /** Where its base64 starts. */
  readonly at: number;
  /** The base64, with the line breaks that fold it. */
  readonly text: string;
}

const GAP = String.raw`\s+(?:#.*\s+)*`;
/** The tag, any anchor, and any quote or header of a block scalar. */
const OPENING = String.raw`!secret${GAP}(?:&\S+${GAP})?(?:["']\s*|[|>][-+\d]*${GAP})?`;
/** A further piece is not the start of the next key: nothing but more pieces follows it on its line. */
const FOLDED = String.raw`(?:\\?\s+[A-Za-z0-9+/=]+(?=[A-Za-z0-9+/= \t]*(?:$|[#"',\]}{\\]))(?![A-Za-z0-9+/=]))*`;
/** Base64 that starts with `age` or with `---`, as age files do. Other tools have a `!secret` of their own. */
const SECRET = new RegExp(`(${OPENING})((?:YWdl|LS0t)[A-Za-z0-9+/=]*${FOLDED})`, "gm");
const SEPARATOR = /\\?\s+/g;

export function writtenSecrets(source: Source): Written[] {
  return Array.from(source.text.matchAll(SECRET))
    .filter(({ index }) => !isInComment(source.text, index))
    .map(({ index, 1: opening = "", 2: text = "" }) => ({ source, at: index + opening.length, text }));
}

function isInComment(text: string, at: number): boolean {
  const before = text.slice(text.lastIndexOf("\n", at) + 1, at).replace(/^[\s\S]*\r/, "");
  return /(?:^|[\s{])#/.test(before.replace(/\{#.*?#\}|"(?:[^"\\]|\\.)*"|'[^']*'/g, "x"));
}

export function ciphertextOf({ text }: Written): string {
  return text.replace(SEPARATOR, "");
}

/** Other base64, folded as this was. */
export function refolded({ text }: Written, base64: string): string {
  const separators = text.match(SEPARATOR);
  if (!separators) return base64;
  const widths = text.split(SEPARATOR).map(({ length }) => length);
  const pieces: string[] = [];
  for (let at = 0, line = 0; at < base64.length; line++) {
    const width = line < separators.length ? (widths[line] as number) : Math.max(...widths);
    if (line > 0) pieces.push((separators[line - 1] ?? separators.at(-1)) as string);
    pieces.push(base64.slice(at, at + width));
    at += width;
  }
  return pieces.join("");
}

/** The `@env` suffixes of the keys that a value stands under, or `undefined` if only a render could tell. */
export function suffixesOver({ source, at: offset }: Written): string[] | undefined {
  const withoutTags = (text: string): string =>
    text.replace(/\{\{[\s\S]*?\}\}|\{%[\s\S]*?%\}|\{#[\s\S]*?#\}/g, (tag) => (tag.startsWith("{{") ? "x" : ""));
  const at = withoutTags(source.text.slice(0, offset)).length;
  const documents = new Problems().attempt(() => parseYaml(withoutTags(source.text), source));
  const holder = (nodes: readonly Node[]): Node | undefined => nodes.findLast((node) => node.at <= at);
  const below = (node: Node | undefined): string[] => {
    if (node?.kind === "list") return below(holder(node.items));
    const pair = node?.kind === "map" ? node.pairs.findLast(({ key }) => key.at <= at) : undefined;
    if (!pair) return [];
    const suffix = splitSuffix(pair.key.text)?.suffix;
    const names = suffix === undefined || suffix.includes(".") ? [] : [suffix];
    return [...names, ...below(pair.value)];
  };
  return documents && below(holder(documents));
}
