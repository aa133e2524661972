import type * as ChildProcess from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { errorCode, fail, type Place, shellWord } from "../diagnostics/index.js";
import type { Failure } from "./failure.js";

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

/** `a.sh:3:7`, `a.sh(3,7)`, `In a.sh line 3`, `File "a.py", line 3` and the like, after the path. */
const POSITION = /^["'`]?(?::|\(|[,:]? (?:at |on )?line:? )(\d+)(?:(?::|, ?| ?,? col(?:umn)?:? )(\d+))?/;

interface Mention {
  readonly path: string;
  readonly line: number | undefined;
  readonly column: number | undefined;
}

function mentionIn(line: string, paths: readonly string[]): Mention | undefined {
  const found = paths.flatMap((path) => {
    const at = line.indexOf(path);
    const after = line.slice(at + path.length);
    if (at < 0 || /(?:[\w.-]|[\w-]\/)$/.test(line.slice(0, at)) || /^[\w/-]|^\.\w/.test(after)) return [];
    const [, row, column] = POSITION.exec(after) ?? [];
    return { path, line: Number(row) || undefined, column: Number(column) || undefined };
  });
  return found.find((one) => one.line !== undefined) ?? found[0];
}

/** One for each line of an output that is named, with what is printed from there up to the next. */
function failuresIn(printed: string, ending: string, { run, paths, place }: Program, files: Files): ProgramFailure[] {
  const name = shellWord(run[0] as string);
  const lines = printed.split(/\r?\n/);
  const known = [...files.keys()].filter((path) => printed.includes(path));
  const mentions = lines.map((line) => mentionIn(line, known));
  const starts = mentions.flatMap((mention, index) => (mention?.line === undefined ? [] : index));
  const said = (part: readonly string[]): string => {
    const kept = part.filter((line) => line.trim() !== "");
    const more = kept.length > MOST_LINES ? [`and ${kept.length - MOST_LINES} more lines`] : [];
    return [...kept.slice(0, MOST_LINES), ...more].join("\n");
  };
  if (starts.length === 0) {
    const path = mentions.find(Boolean)?.path ?? (paths.length === 1 ? paths[0] : undefined);
    const notes = [said(lines)].filter(Boolean).map((text) => ({ message: `it prints:\n${text}` }));
    const ran = path === undefined ? [] : [{ message: "it is run by", place }];
    return [{ severity: "error", message: `\`${name}\` ${ending}`, notes: [...notes, ...ran], path }];
  }
  // Some programs say what is wrong on the lines above the place, and then the last line is a place.
  const saysFirst = said(lines.slice(0, starts[0])) !== "" && said(lines.slice((starts.at(-1) as number) + 1)) === "";
  return starts.map((start, index) => {
    const { path, line, column } = mentions[start] as Mention;
    const from = saysFirst || index === 0 ? (starts[index - 1] ?? -1) + 1 : start;
    const text = said(lines.slice(from, saysFirst ? start + 1 : starts[index + 1]));
    // Without the output's name and line, the same complaint reads the same in every environment.
    const message = text.replaceAll(new RegExp(`^(?:In )?(?:\\./)?${escaped(path)}(?::| line )[\\d:]+\\s*`, "gm"), "");
    return { severity: "error", message: `\`${name}\` fails: ${message.trim()}`, path, spot: { line, column } };
  });
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
