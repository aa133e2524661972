import { gunzipSync } from "node:zlib";
import { LIMITS } from "../../diagnostics/index.js";

const BLOCK = 512;

/** The files of a `.tgz`, to look into. One that is damaged has none: helm says what is wrong with it. */
export function unpack(archive: Uint8Array): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const tar = gunzipped(archive);
  const text = (start: number, length: number): string =>
    tar.toString("utf8", start, start + length).replace(/\0.*/s, "");
  let longName: string | undefined;
  for (let at = 0; at + BLOCK <= tar.length && tar[at] !== 0; ) {
    const size = Math.max(Number.parseInt(text(at + 124, 12), 8) || 0, 0);
    const type = text(at + 156, 1);
    const name = longName ?? [text(at + 345, 155), text(at, 100)].filter((part) => part !== "").join("/");
    at += BLOCK;
    // A long name comes as an entry of its own: `L` from GNU tar, `x` from others.
    longName = type === "L" ? text(at, size) : type === "x" ? /^\d+ path=(.*)$/m.exec(text(at, size))?.[1] : undefined;
    if (type === "0" || type === "") files.set(name, tar.subarray(at, at + size));
    at += Math.ceil(size / BLOCK) * BLOCK;
  }
  return files;
}

function gunzipped(archive: Uint8Array): Buffer {
  try {
    return gunzipSync(archive, { maxOutputLength: LIMITS.outputBytes });
  } catch {
    return Buffer.alloc(0);
  }
}
