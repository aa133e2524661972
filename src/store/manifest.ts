import { hash } from "node:crypto";
import type { Build, Files, Inputs } from "../compile/index.js";
import { compareText } from "../data/index.js";

export { MANIFEST } from "../project/index.js";

/** `sha256sum -c` refuses a list of nothing, so a build with no files gets this empty one. */
export const EMPTY_MARK = ".agc-empty";
export const FORMAT = 1;
export const INPUT_KINDS = ["set", "values", "getenv"] as const;

export interface Manifest {
  readonly id: string;
  readonly inputs: Inputs;
  /** The SHA-256 of each file, in hex, by its path. */
  readonly files: ReadonlyMap<string, string>;
}

/** One line of a manifest. While a build is being written, a path may have several. */
export type Checksum = readonly [path: string, digest: string];

export function digestOf(bytes: Uint8Array | string): string {
  return hash("sha256", bytes);
}

export function manifestOf({ id, inputs, files }: Build): Manifest {
  const digests = new Map<string, string>();
  for (const [path, { bytes }] of files) digests.set(path, digestOf(bytes));
  return { id, inputs, files: digests };
}

/** The files that stand for a build on disk. */
export function storedFiles({ files }: Build): Files {
  return files.size > 0 ? files : new Map([[EMPTY_MARK, { bytes: new Uint8Array(), executable: false }]]);
}

export function formatManifest({ id, inputs, files }: Manifest): string {
  const names = INPUT_KINDS.flatMap((kind) =>
    [...new Set(inputs[kind])].sort().map((name) => `${kind}: ${escaped(name)}`),
  );
  return format(id, names, [...files]);
}

/** What stands in the manifest's place during a rebuild: every content that agc may since have left at each path. */
export function formatInterrupted(id: string, checksums: Checksum[]): string {
  return format(id, ["interrupted"], checksums);
}

function format(id: string, remarks: readonly string[], checksums: Checksum[]): string {
  const head = [`agc-manifest: ${FORMAT}`, `id: ${escaped(id)}`, ...remarks].map((remark) => `# ${remark}\n`);
  const lines = checksums.sort(([a], [b]) => compareText(a, b)).map(checksumLine);
  return [...head, ...new Set(lines)].join("");
}

/** As `sha256sum` writes it: a backslash in front says that the name is escaped, and `-` alone is standard input. */
function checksumLine([path, digest]: Checksum): string {
  const name = path === "-" ? "./-" : escaped(path);
  return `${name.includes("\\") ? "\\" : ""}${digest}  ${name}\n`;
}

function escaped(name: string): string {
  return name.replace(/[\\\n\r]/g, (special) => JSON.stringify(special).slice(1, -1));
}

export function unescaped(name: string): string {
  return name.replace(/\\[\\nr]/g, (pair) => JSON.parse(`"${pair}"`));
}
