import { isUtf8 } from "node:buffer";
import { fail, LIMITS, overLimit, Source } from "../diagnostics/index.js";

const HAD_MARK = new WeakSet<Source>();

/** Whether `decode` dropped a UTF-8 byte-order mark from the start of this text. */
export function hadByteOrderMark(source: Source): boolean {
  return HAD_MARK.has(source);
}

/** The one way from bytes to text: UTF-8, or UTF-16 with a byte-order mark. The mark is dropped. */
export function decode(name: string, data: Uint8Array): Source {
  if (data.length > LIMITS.sourceBytes) overLimit("sourceBytes", { file: name });
  const bytes = Buffer.isBuffer(data) ? data : Buffer.from(data.buffer, data.byteOffset, data.length);
  const mark = bytes[0] === 0 || (bytes[0] ?? 0) >= 0xef ? bytes.toString("hex", 0, 4) : "";
  if (mark === "fffe0000" || mark === "0000feff") refuse(new Source(name, ""), 0, "this file is UTF-32");
  if (mark.startsWith("fffe") || mark.startsWith("feff")) return decodeUtf16(name, bytes);

  const body = mark.startsWith("efbbbf") ? bytes.subarray(3) : bytes;
  const source = new Source(name, body.toString());
  if (body !== bytes) HAD_MARK.add(source);
  if (/^(?:[^\0]\0[^\0]\0|\0[^\0]\0[^\0])/.test(source.text)) {
    refuse(source, 0, "this file looks like UTF-16 without a byte-order mark");
  }
  if (!isUtf8(body)) refuse(source, firstInvalid(body, source.text), "this byte is not UTF-8");
  return source;
}

/** An edited text as bytes, in the encoding and with the byte-order mark of the `original` that `decode` read. */
export function encodeLike(original: Uint8Array, text: string): Uint8Array {
  const mark = Buffer.from(original.subarray(0, 3)).toString("hex");
  if (mark.startsWith("fffe")) return Buffer.from(`\ufeff${text}`, "utf16le");
  if (mark.startsWith("feff")) return Buffer.from(`\ufeff${text}`, "utf16le").swap16();
  return Buffer.from(mark === "efbbbf" ? `\ufeff${text}` : text);
}

function decodeUtf16(name: string, bytes: Buffer): Source {
  const units = Buffer.from(bytes.subarray(2, bytes.length - (bytes.length % 2)));
  const source = new Source(name, (bytes[0] === 0xfe ? units.swap16() : units).toString("utf16le"));
  const broken = bytes.length % 2 === 1 ? source.text.length : source.text.search(/\p{Surrogate}/u);
  return broken < 0 ? source : refuse(source, broken, "this is not valid UTF-16");
}

/** The offset in `text`, which is `bytes` decoded with replacement, of the first thing that was replaced. */
function firstInvalid(bytes: Buffer, text: string): number {
  const again = Buffer.from(text);
  const differs = bytes.findIndex((byte, index) => byte !== again[index]);
  return bytes.toString("utf8", 0, differs < 0 ? bytes.length : differs + 1).replace(/\ufffd$/, "").length;
}

function refuse(source: Source, offset: number, message: string): never {
  fail(message, { place: source.place(offset), hint: "save the file as UTF-8" });
}
