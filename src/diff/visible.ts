import { isUtf8 } from "node:buffer";
import { hexEscape } from "../data/index.js";

/** Characters that steer a terminal, end a line, or reorder the text around them. A tab does none of that. */
const UNSAFE = /(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu;

/** Users' text as one line that shows what it holds. */
export function visible(text: string): string {
  return text.replace(UNSAFE, (char) => (char === "\r" ? "\\r" : char === "\n" ? "\\n" : hexEscape(char)));
}

/** A line of a `LineDiff` as text. If it is not UTF-8, its bytes outside ASCII are written as `\xe9`. */
export function decodeLine(line: string): string {
  if (!/[\x80-\xff]/.test(line)) return line;
  const bytes = Buffer.from(line, "latin1");
  return isUtf8(bytes) ? bytes.toString() : line.replace(/[\x80-\xff]/g, hexEscape);
}
