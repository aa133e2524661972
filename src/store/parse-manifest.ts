import type { Diagnostic } from "../diagnostics/index.js";
import { type Checksum, EMPTY_MARK, FORMAT, INPUT_KINDS, MANIFEST, type Manifest, unescaped } from "./manifest.js";
import { staysInside } from "./paths.js";

/** All that a manifest's text tells, even if the text is damaged. */
export interface Listing {
  readonly manifest: Manifest;
  /** Every sound line, in order. */
  readonly checksums: readonly Checksum[];
  readonly interrupted: boolean;
  /** It holds the markers of a merge conflict. */
  readonly conflicted?: boolean;
  /** The first thing that is wrong with it. */
  readonly damage?: Diagnostic;
}

const REMARK = /^# ([\w-]+)(?:: (.*))?$/s;
const CHECKSUM = /^(\\?)([0-9a-f]{64}) [ *](?:\.\/)?(.+)$/s;
/** Nearly every line: no name in its path starts with a dot, or has anything unusual in it. */
const PLAIN_CHECKSUM = /^[0-9a-f]{64} {2}[\w-][\w.-]*(?:\/[\w-][\w.-]*)*$/;
const DIGEST_LENGTH = 64;
const CONFLICT = /^(?:<{7}|={7}|>{7}|\|{7})/m;
const REBUILD_HINT = "restore it from git, or write the build afresh with `agc build --force`";

/** `file` is the name that errors give it. */
export function readListing(text: string, file: string): Listing {
  const remarks = new Map<string, string[]>();
  const checksums: Checksum[] = [];
  const digests = new Map<string, string>();
  let damage: Diagnostic | undefined;
  const complain = (line: number, message: string, hint = REBUILD_HINT): void => {
    damage ??= { severity: "error", message, place: { file, line }, hint };
  };

  // A checkout may have changed the line ends, and an editor may have added a byte-order mark.
  const lines = text.replace(/^\ufeff/, "").split(/\r?\n/);
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as string;
    if (line === "") continue;
    if (line.startsWith("#")) {
      const [, key, value = ""] = REMARK.exec(line) ?? [];
      if (key === "agc-manifest" && Number(value) > FORMAT) {
        const hint = "upgrade agc, or write the build afresh with `agc build --force`";
        complain(index + 1, "this manifest is in a newer format than this agc reads", hint);
        break;
      }
      if (key !== undefined)
        remarks
          .set(key, remarks.get(key) ?? [])
          .get(key)
          ?.push(unescaped(value));
      continue;
    }
    const checksum = readChecksum(line);
    if (typeof checksum === "string") {
      complain(index + 1, checksum);
      continue;
    }
    const { 0: path, 1: digest } = checksum;
    if (digests.has(path) && !remarks.has("interrupted")) complain(index + 1, `this manifest lists \`${path}\` twice`);
    digests.set(path, digest);
    checksums.push(checksum);
  }

  const id = remarks.get("id")?.[0] ?? "";
  if (remarks.get("agc-manifest")?.[0] !== `${FORMAT}` || id === "") {
    complain(1, "this manifest is damaged: it lacks its format or its id");
  }
  if (checksums.length === 0) complain(1, "this manifest is damaged: it lists no file");
  digests.delete(EMPTY_MARK);
  const [set = [], values = [], getenv = []] = INPUT_KINDS.map((kind) => remarks.get(kind));
  const manifest = { id, inputs: { set, values, getenv }, files: digests };
  return {
    manifest,
    checksums,
    interrupted: remarks.has("interrupted"),
    conflicted: damage && CONFLICT.test(text),
    damage,
  };
}

/** The line's path and digest, or what is wrong with it. */
function readChecksum(line: string): Checksum | string {
  if (PLAIN_CHECKSUM.test(line)) return [line.slice(DIGEST_LENGTH + 2), line.slice(0, DIGEST_LENGTH)];
  const { 1: isEscaped, 2: digest, 3: name } = CHECKSUM.exec(line) ?? [];
  if (digest === undefined || name === undefined) {
    return CONFLICT.test(line)
      ? "this manifest has a merge conflict"
      : "this manifest is damaged: the line is not a checksum and a path";
  }
  const path = isEscaped ? unescaped(name) : name;
  return staysInside(path) && path !== MANIFEST
    ? [path, digest]
    : "this manifest names a path outside the build's files";
}
