import type { BuildFile } from "../index.js";
import type { Terminal } from "./command.js";

/** One file after another. Each starts on a new line, and YAML after YAML starts a new document. */
export function printFiles(files: readonly (readonly [path: string, file: BuildFile])[], terminal: Terminal): void {
  for (const [index, [path, { bytes }]] of files.entries()) {
    terminal.write(bytes);
    const next = files[index + 1]?.[0];
    if (next === undefined) break;
    if (bytes.length > 0 && bytes.at(-1) !== 0x0a) terminal.write("\n");
    if ([path, next].every((name) => /\.ya?ml$/.test(name))) terminal.write("---\n");
  }
}
