import { lstatSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { errorCode, fail, messageOf } from "../diagnostics/index.js";
import { generateKey } from "./age.js";
import { defaultKeyFile } from "./keys.js";

/** Makes an age key in a new file for its owner only: by default, where `reveal` will look for it. */
export async function createKey(out?: string): Promise<{ file: string; recipient: string }> {
  const file = resolve(out ?? defaultKeyFile());
  const { identity, recipient } = await generateKey();
  if (lstatSync(file, { throwIfNoEntry: false })) {
    fail(`\`${out ?? file}\` exists, and a key is never overwritten`, { hint: "name another file with `--out`" });
  }
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(file, `# public key: ${recipient}\n${identity}\n`, { flag: "wx", mode: 0o600, flush: true });
  } catch (error) {
    // Half a key would stand in the way of the next try.
    if (errorCode(error) === "ENOSPC") rmSync(file, { force: true });
    fail(`cannot write \`${file}\`: ${messageOf(error)}`);
  }
  return { file, recipient };
}
