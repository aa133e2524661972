import { hash } from "node:crypto";
import type { Build, BuildFile, Files, Inputs } from "../compile/index.js";
import { sortTexts } from "../data/index.js";

export { MANIFEST } from "../project/index.js";

/** `sha256sum -c` refuses a list of nothing, so a build with no files gets this empty one. */
export const EMPTY_MARK = ".agc-empty";
export const FORMAT = 1;
export const INPUT_KINDS = ["set", "values", "getenv"] as const;

export interface Manifest {
  readonly id: string;
  readonly inputs: Inputs;
  /** The SHA-256 of each file, in hex, in order of path. */
  readonly files: ReadonlyMap<string, string>;
}

/** One line of a manifest. While a build is being written, a path may have several. */
export type Checksum = readonly [path: string, digest: string];

export function digestOf(bytes: Uint8Array | string): string {
  return hash("sha256", bytes);
}

export function manifestOf({ id, inputs, files }: Omit<Build, "warnings">): Manifest {
  const digests = new Map<string, string>();
  for (const path of sortTexts([...files.keys()])) {
    const file = files.get(path) as BuildFile;
    digests.set(path, file.digest ?? digestOf(file.bytes));
  }
  return { id, inputs, files: digests };
}

/** The files that stand for a build on disk. */
export function storedFiles({ files }: Pick<Build, "files">): Files {
  return files.size > 0 ? files : new Map([[EMPTY_MARK, { bytes: new Uint8Array(), executable: false }]]);
}

export function formatManifest({ id, inputs, files }: Manifest): string {
  const names = INPUT_KINDS.flatMap((kind) =>
    [...new Set(inputs[kind])].sort().map((name) => `${kind}: ${escaped(name)}`),
  );
  return format(
    id,
    names,
    Array.from(files.keys(), (path) => checksumLine(path, files.get(path) as string)),
  );
}

/**
 * What stands in the manifest's place during a rebuild: every content that agc may since have left at each path. Those
 * are the checksums in the text of an undamaged manifest, and some more.
 */
export function formatInterrupted(id: string, more: readonly Checksum[], undamaged = ""): string {
  const kept = undamaged.replace(/^\ufeff?(?:#.*\r?\n)*/, "");
  const lines = more.map(([path, digest]) => checksumLine(path, digest));
  return format(id, ["interrupted"], [kept, undamaged === "" || undamaged.endsWith("\n") ? "" : "\n", ...lines]);
}

function format(id: string, remarks: readonly string[], lines: readonly string[]): string {
  const head = [`agc-manifest: ${FORMAT}`, `id: ${escaped(id)}`, ...remarks].map((remark) => `# ${remark}\n`);
  return head.join("") + lines.join("");
}

/** As `sha256sum` writes it: a backslash in front says that the name is escaped, and `-` alone is standard input. */
function checksumLine(path: string, digest: string): string {
  if (/[\\\n\r]/.test(path)) return `\\${digest}  ${escaped(path)}\n`;
  return `${digest}  ${path === "-" ? "./-" : path}\n`;
}

function escaped(name: string): string {
  return name.replace(/[\\\n\r]/g, (special) => JSON.stringify(special).slice(1, -1));
}

export function unescaped(name: string): string {
  return name.replace(/\\[\\nr]/g, (pair) => JSON.parse(`"${pair}"`));
}
