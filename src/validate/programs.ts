import type * as ChildProcess from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { errorCode, fail, type Note, type Place, shellWord } from "../diagnostics/index.js";
import type { Failure } from "./failure.js";
import { Printout } from "./printout.js";

export interface Program {
  readonly run: readonly string[];
  /** The outputs that it is given. */
  readonly paths: readonly string[];
  /** In the settings. */
  readonly place: Place;
}

/** `path` is none if the program names no output. */
export interface ProgramFailure extends Failure {
  readonly path: string | undefined;
}

type Files = ReadonlyMap<string, { readonly bytes: Uint8Array; readonly executable: boolean }>;

const MOST_PRINTED = 64 * 1024 * 1024;
const MOST_LINES = 40;

/** Runs each program in a copy of a build's files of its own, so that what one changes is not seen by the next. */
export function runProgram(program: Program, files: Files, root: string): ProgramFailure[] {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "agc-check-")));
  try {
    for (const [path, { bytes, executable }] of files) {
      mkdirSync(dirname(join(scratch, path)), { recursive: true });
      writeFileSync(join(scratch, path), bytes, { mode: executable ? 0o755 : 0o644 });
    }
    const { ending, printed } = runIn(scratch, program, root);
    return ending === undefined ? [] : failuresIn(printed.replaceAll(`${scratch}/`, ""), ending, program, files);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** `ending` says how it failed, if it did. */
function runIn(scratch: string, { run, paths, place }: Program, root: string): { ending?: string; printed: string } {
  const { spawnSync } = require("node:child_process") as typeof ChildProcess;
  const [name = "", ...written] = run;
  const command = name.includes("/") ? resolve(root, name) : name;
  const args = [
    ...written.map((arg) => arg.replace(/(?<=^|^-[\w-]+=)[^-].*/s, (path) => fromRoot(path, root, scratch))),
    ...paths.map((path) => (path.startsWith("-") ? `./${path}` : path)),
  ];
  const { error, status, signal, stdout, stderr } = spawnSync(command, args, {
    cwd: scratch,
    env: { ...process.env, PWD: scratch },
    encoding: "utf8",
    maxBuffer: MOST_PRINTED,
    stdio: ["ignore", "pipe", "pipe"],
  });
  if (errorCode(error) === "ENOENT") {
    const hint = name.includes("/") ? "its path is from the project's root" : "install it, or put it on the PATH";
    fail(`there is no program \`${name}\``, { place, hint });
  }
  if (error) fail(`\`${name}\` cannot be run: ${errorCode(error) ?? error.message}`, { place });
  const ending = signal ? `is killed by ${signal}` : status === 0 ? undefined : `exits with ${status}`;
  return { ending, printed: stripVTControlCharacters(`${stdout}\n${stderr}`) };
}

/** An argument may name a script or a rules file of the project. A bare word that is a folder there stays a word. */
function fromRoot(arg: string, root: string, scratch: string): string {
  const path = resolve(root, arg);
  if (isAbsolute(arg) || !existsSync(path) || existsSync(resolve(scratch, arg))) return arg;
  return arg.includes("/") || arg.startsWith("_") || statSync(path).isFile() ? path : arg;
}

function failuresIn(printed: string, ending: string, { run, paths, place }: Program, files: Files): ProgramFailure[] {
  const name = shellWord(run[0] as string);
  const lineOf = (path: string, line: number): string | undefined =>
    new TextDecoder().decode(files.get(path)?.bytes).split("\n")[line - 1];
  const printout = new Printout(printed, files.keys(), lineOf);
  const failures = printout.complaints().map(
    ({ path, line, column, summary, details }): ProgramFailure => ({
      severity: "error",
      message: `\`${name}\` ${summary ? `fails: ${summary}` : ending}`,
      notes: quoted(details),
      path,
      spot: { line, column },
    }),
  );
  if (failures.length > 0) return failures;
  const path = printout.path ?? (paths.length === 1 ? paths[0] : undefined);
  const ran = path === undefined ? [] : [{ message: "it is run by", place }];
  return [{ severity: "error", message: `\`${name}\` ${ending}`, notes: [...quoted(printout.lines), ...ran], path }];
}

function quoted(lines: readonly string[]): Note[] {
  const more = lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more lines`] : [];
  return lines.length > 0 ? [{ message: ["it prints:", ...lines.slice(0, MOST_LINES), ...more].join("\n") }] : [];
}
