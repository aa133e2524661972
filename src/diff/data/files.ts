import { extname } from "node:path";
import type { BuildFile } from "../../compile/index.js";
import {
  DEFAULT_RULES,
  decode,
  isBlank,
  nodeValue,
  parseYaml,
  readJson,
  readToml,
  type ScalarNode,
  type Value,
} from "../../data/index.js";
import { fail, Problems, type Source } from "../../diagnostics/index.js";
import { compareDocuments, type ValueChange } from "./changes.js";

/** Outputs are read as written even under `--compat`, so that no spelling and no duplicate key goes unseen. */
function readYaml(source: Source): Value[] {
  const identity = ({ text, tag }: ScalarNode): string => (tag ? fail("values cannot hold the tag of a key") : text);
  const documents = parseYaml(source.text, source, DEFAULT_RULES)
    .filter((node) => !isBlank(node))
    .map((node) => nodeValue(node, { rules: DEFAULT_RULES, locator: source, identity }));
  return documents.length > 0 ? documents : [null];
}

/** YAML's directives, and the opening comments that tell cloud-init or the kernel what a file is. */
const DIRECTIVES = /^%.*|(?<![\s\S])(?:#!.*|## *template:.*(?:\r?\n#cloud-.*)?|#cloud-.*)/gm;

/** What is no part of the data, and yet decides how a file is read. A byte order mark does, and names the encoding. */
function framing(source: Source, { bytes }: BuildFile): string {
  const mark = [0xef, 0xfe, 0xff].find((byte) => byte === bytes[0]);
  return [mark, bytes.includes(0), ...(source.text.match(DIRECTIVES) ?? [])].join("\n");
}

const READERS: Readonly<Record<string, (source: Source) => Value[]>> = {
  ".yaml": readYaml,
  ".yml": readYaml,
  ".json": (source) => [readJson(source, DEFAULT_RULES)],
  ".toml": (source) => [readToml(source)],
};

/** What changed in a file's data. There is no answer for a file that is not data on both sides, or not read alike. */
export function changedValues(file: {
  path: string;
  before?: BuildFile;
  after?: BuildFile;
}): ValueChange[] | undefined {
  const { path, before, after } = file;
  const read = READERS[extname(path).toLowerCase()];
  if (!read || !before || !after) return undefined;
  return new Problems().attempt(() => {
    const [old, fresh] = [decode(path, before.bytes), decode(path, after.bytes)];
    return framing(old, before) === framing(fresh, after) ? compareDocuments(read(old), read(fresh)) : undefined;
  });
}
