import { chmodSync, chownSync, existsSync, realpathSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { errorCode } from "../diagnostics/index.js";
import { trying } from "./disk.js";
import { withScratch } from "./scratch.js";

/** Gives a user's own file new bytes, whole or not at all. It keeps its mode, and a link to it stays a link. */
export function replaceFile(path: string, bytes: Uint8Array | string): void {
  trying("write", path, () => {
    const real = existsSync(path) ? realpathSync(path) : resolve(path);
    const old = statSync(real, { throwIfNoEntry: false });
    withScratch(dirname(real), (scratch) => {
      const staged = scratch.newPath();
      // A source cannot be made again as an output can, so it is worth the wait for the disk.
      writeFileSync(staged, bytes, { mode: old ? 0o600 : 0o666, flush: true });
      if (old) {
        keepOwner(staged, old);
        chmodSync(staged, old.mode & 0o7777);
      }
      renameSync(staged, real);
    });
  });
}

/** Under `sudo` or in a container, the file should not come to belong to root. Others may not give files away. */
function keepOwner(path: string, { uid, gid }: { uid: number; gid: number }): void {
  try {
    chownSync(path, uid, gid);
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOTSUP"].includes(errorCode(error) ?? "")) throw error;
  }
}
