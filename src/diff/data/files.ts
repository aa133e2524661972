import { extname } from "node:path";
import type { BuildFile } from "../../compile/index.js";
import { bare, DEFAULT_RULES, decode, readJson, readToml, readYamlDocuments, type Value } from "../../data/index.js";
import { Problems, type Source } from "../../diagnostics/index.js";
import { compareDocuments, type ValueChange } from "./changes.js";

/** Outputs are read as written even under `--compat`, so that no spelling and no duplicate key goes unseen. */
function readYaml(source: Source): Value[] {
  const documents = readYamlDocuments(source, DEFAULT_RULES).filter((document) => bare(document) !== null);
  return documents.length > 0 ? documents : [null];
}

const READERS: Readonly<Record<string, (source: Source) => Value[]>> = {
  ".yaml": readYaml,
  ".yml": readYaml,
  ".json": (source) => [readJson(source, DEFAULT_RULES)],
  ".toml": (source) => [readToml(source)],
};

/** What changed in a file's data. There is no answer for a file that is not data on both sides. */
export function changedValues(file: {
  path: string;
  before?: BuildFile;
  after?: BuildFile;
}): ValueChange[] | undefined {
  const { path, before, after } = file;
  const read = READERS[extname(path).toLowerCase()];
  if (!read || !before || !after) return undefined;
  return new Problems().attempt(() =>
    compareDocuments(read(decode(path, before.bytes)), read(decode(path, after.bytes))),
  );
}
