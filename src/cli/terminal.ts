import { fstatSync, statSync, writeSync } from "node:fs";
import { type Diagnostic, errors, type Paint } from "../index.js";
import { annotations, wantsAnnotations } from "./annotations.js";
import type { Terminal } from "./command.js";
import type { GlobalFlags } from "./flags.js";

const STDIN = 0;
const STDOUT = 1;
const STDERR = 2;
const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
const CLEAR_LINE = "\r\x1b[K";
/** Work that ends sooner than this shows no progress. */
const PROGRESS_AFTER_MS = 400;

function isTerminal(descriptor: number): boolean {
  // This spares a run into a pipe or /dev/null the loading of Node's network modules.
  const stats = fstatSync(descriptor);
  if (!stats.isCharacterDevice()) return false;
  if (process.platform !== "win32" && stats.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev)
    return false;
  return require("node:tty").isatty(descriptor);
}

function painter(descriptor: number): Paint {
  const coloured = !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(descriptor);
  return (style, text) => (coloured && text !== "" ? `\x1b[${COLOURS[style]}m${text}\x1b[0m` : text);
}

/** Writes all of it before it returns. A reader that has left is no error. */
function writeAll(descriptor: number, output: string | Uint8Array): void {
  const bytes = typeof output === "string" ? Buffer.from(output) : output;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (errors.errorCode(error) === "EPIPE") return;
      if (errors.errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** The process's own streams. */
export class ProcessTerminal implements Terminal {
  readonly paint = painter(STDOUT);
  flags: GlobalFlags = {};
  private readonly started = Date.now();
  private showsProgress = false;

  get interactive(): boolean {
    const refused = this.flags.input === false || /^(?:no|false|off|0)$/i.test(process.env.AGC_INTERACTIVE ?? "");
    return !refused && isTerminal(STDIN) && isTerminal(STDERR);
  }

  write(result: string | Uint8Array): void {
    this.endProgress();
    writeAll(STDOUT, result);
  }

  /** To standard error, whatever the flags. */
  complain(text: string): void {
    this.endProgress();
    writeAll(STDERR, text);
  }

  say(line: string): void {
    if (!this.flags.quiet) this.complain(`${line}\n`);
  }

  detail(line: string): void {
    if (this.flags.verbose) this.complain(`${line}\n`);
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const shown = diagnostics.filter(({ severity }) => severity === "error" || !this.flags.quiet);
    if (shown.length === 0) return;
    const paint = painter(STDERR);
    this.complain([...new Set(shown.map((diagnostic) => errors.format(diagnostic, paint)))].join(""));
    if (wantsAnnotations()) this.complain(annotations(shown, this.flags.root));
  }

  progress(line: string): void {
    if (this.flags.quiet || Date.now() - this.started < PROGRESS_AFTER_MS || !isTerminal(STDERR)) return;
    writeAll(STDERR, CLEAR_LINE + line);
    this.showsProgress = true;
  }

  endProgress(): void {
    if (this.showsProgress) writeAll(STDERR, CLEAR_LINE);
    this.showsProgress = false;
  }
}
