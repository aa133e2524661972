import { createHash } from "node:crypto";
import type * as Zlib from "node:zlib";
import type { BuildFile } from "../../compile/index.js";
import { bytesOf, type Comparison, changesBytes, changesMode, type FileChange, subjectOf } from "../comparison.js";
import { distinct, groupsOf } from "../group.js";
import { hunksOf, unifiedLines } from "../lines.js";
import { mode, modeLines, openingLine, sideNames } from "./headers.js";

/** A patch in git's form. Paths are relative to the build; with several builds, each starts with its build's id. */
export function formatPatch(all: readonly Comparison[]): Uint8Array {
  const hasManyBuilds = distinct(all.map((one) => subjectOf(one).name)).length > 1;
  const named = all.flatMap((one) =>
    one.changes.map((change) =>
      hasManyBuilds ? { ...change, path: `${subjectOf(one).name}/${change.path}` } : change,
    ),
  );
  // A patch can change a file only once. What is compiled now comes first, and replaces what was done to it on disk.
  const changes = groupsOf(named, ({ path }) => path).map(([first]) => first);
  // Removals go first, to make room where a file becomes a folder or a folder a file.
  const ordered = [...changes.filter(({ after }) => !after), ...changes.filter(({ after }) => after)];
  return Buffer.concat(ordered.map((change) => Buffer.from(`${filePatch(change).join("\n")}\n`, "latin1")));
}

function filePatch(change: FileChange): string[] {
  const { before, after, lines, status } = change;
  const head = [openingLine(change, quoted), ...modeLines(change)];
  if (status === "changed" && !changesBytes(change)) return head;
  const keptMode = status === "changed" && !changesMode(change) ? ` ${mode(after)}` : "";
  head.push(`index ${blobId(before)}..${blobId(after)}${keptMode}`);
  if (!lines) return [...head, "GIT binary patch", ...literal(bytesOf(after)), ...literal(bytesOf(before))];
  if (lines.edits.length === 0) return head;
  const [from, to] = sideNames(change, quoted);
  return [...head, `--- ${from}`, `+++ ${to}`, ...unifiedLines(hunksOf(lines))];
}

/** C's quoting. git leaves a name with a space bare, but `patch` then misreads it where no `---` line follows. */
function quoted(path: string): string {
  const escaped = Buffer.from(path)
    .toString("latin1")
    .replace(/["\\]/g, "\\$&")
    .replace(/[^ -~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return escaped === path && !path.includes(" ") ? path : `"${escaped}"`;
}

function blobId(file: BuildFile | undefined): string {
  if (!file) return "0".repeat(40);
  return createHash("sha1").update(`blob ${file.bytes.length}\0`).update(file.bytes).digest("hex");
}

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const BASE_85 = `0123456789${LETTERS}!#$%&()*+-;<=>?@^_\`{|}~`;

/** A whole file, deflated. Each line opens with a letter that counts its bytes. */
function literal(bytes: Uint8Array): string[] {
  const packed = (require("node:zlib") as typeof Zlib).deflateSync(bytes);
  const lines = [`literal ${bytes.length}`];
  for (let at = 0; at < packed.length; at += LETTERS.length) {
    const chunk = packed.subarray(at, at + LETTERS.length);
    lines.push(LETTERS.charAt(chunk.length - 1) + base85(chunk));
  }
  return [...lines, ""];
}

function base85(chunk: Buffer): string {
  const padded = Buffer.concat([chunk], Math.ceil(chunk.length / 4) * 4);
  let text = "";
  for (let at = 0; at < padded.length; at += 4) {
    const word = padded.readUInt32BE(at);
    for (let power = 4; power >= 0; power--) text += BASE_85.charAt(Math.floor(word / 85 ** power) % 85);
  }
  return text;
}
