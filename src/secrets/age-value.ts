import { fail, type Place } from "../diagnostics/index.js";

/** How an age file starts, in its binary and its armored form. */
const BINARY_START = "age-encryption.org/v1\n";
export const ARMOR_START = "-----BEGIN AGE ENCRYPTED FILE-----";
/** The end of the header, then at least a nonce and one tag. */
const HEADER_END = /\n--- [A-Za-z0-9+/]{43}\n[\s\S]{32}/;

/** A place without the text of its line, which may hold a secret that someone forgot to encrypt. */
export function unquoted({ file, line, column }: Place): Place {
  return { file, line, column };
}

/** What follows `!secret`, without the spaces and line breaks of a folded value. It must be an age file in base64. */
export function ageValue(written: string, place: () => Place): string {
  const base64 = written.replace(/\s+/g, "");
  if (/^[A-Za-z0-9+/]+={0,2}$/.test(base64) && isAgeFile(Buffer.from(base64, "base64").toString("latin1"))) {
    return base64;
  }
  return fail("`!secret` takes a whole age file in base64, and this is none", {
    place: unquoted(place()),
    hint: "`agc secret encrypt` makes such a value",
  });
}

export function isAgeFile(content: string): boolean {
  if (content.startsWith(ARMOR_START)) return content.includes("-----END AGE ENCRYPTED FILE-----");
  return content.startsWith(BINARY_START) && HEADER_END.test(content);
}
