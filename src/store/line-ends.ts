import { digestOf } from "./manifest.js";

export const LINE_ENDS_CAUSE = "git converts line ends under `core.autocrlf`";
export const LINE_ENDS_FIX =
  "put `* -text` in the project's `.gitattributes`, commit all your work, " +
  "then check the files out again with `git rm -rq --cached . && git checkout HEAD -- .`";

/** Whether `bytes` had this digest until their line ends were converted, either way. */
export function hasOtherLineEnds(bytes: Uint8Array, digest: string | undefined): boolean {
  const text = Buffer.from(bytes).toString("latin1");
  return ["\n", "\r\n"]
    .map((end) => text.replace(/\r?\n/g, end))
    .some((converted) => converted !== text && digestOf(Buffer.from(converted, "latin1")) === digest);
}
