import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import type { ProjectCompiler } from "../compile/index.js";
import { AgcError } from "../diagnostics/index.js";
import { type InputKind, isOutputFolder, namedFile, type Project } from "../project/index.js";
import { digestOf } from "../store/index.js";
import { type StepRecord, shortDigest } from "./record.js";

declare const BUNDLE_DIGEST: string;

export type Asked = Exclude<InputKind, "code"> | "variable";

/** A digest of all that any step could depend on unobserved. There is none if some of it cannot be told. */
export function contextOf({ workspace, layout, options }: ProjectCompiler): string | undefined {
  const { project, own } = workspace;
  // To read a global that is data runs nothing, so it could not be observed.
  if (own.some(({ globals = {} }) => Object.values(globals).some((one) => typeof one !== "function"))) return undefined;
  const { root, buildsDir, includePaths, settings, rules } = project;
  const { overlays } = options;
  const { cwd } = project.options;
  const valuesFiles = (overlays?.values ?? []).map((name) => project.sources.allow(namedFile({ cwd }, root, name)));
  return digestOf(
    JSON.stringify([
      [typeof BUNDLE_DIGEST === "string" ? BUNDLE_DIGEST : "unbundled", process.version, process.arch],
      [root, buildsDir, includePaths, settings, rules],
      [layout.modules, workspace.environments(), workspace.labels()],
      [overlays?.set ?? [], valuesFiles],
      own.map(({ filters, tests, globals }) => [filters, tests, globals].map((table) => Object.keys(table ?? {}))),
    ]),
  );
}

export function question(kind: Asked, name: string): string {
  return `${kind} ${name}`;
}

/** Answers what steps have asked, from the very bytes that this run compiles. */
export class Answers {
  private readonly known = new Map<string, string>();
  private readonly verdicts = new Map<string, boolean>();

  constructor(private readonly project: Project) {}

  /** The questions are one text, which is quick to read back, and is taken apart only for the first environment. */
  note(asked: readonly string[]): Pick<StepRecord, "asked" | "answers"> {
    return { asked: asked.join("\0"), answers: this.digest(asked) };
  }

  private digest(asked: readonly string[]): string {
    return shortDigest(asked.map((one) => `${one}\0${this.answer(one)}\0\0`).join(""));
  }

  /** Most environments ask the same, and a digest covers its questions. */
  areUnchanged({ asked, answers }: StepRecord): boolean {
    let verdict = this.verdicts.get(answers);
    if (verdict === undefined) {
      verdict = this.digest(asked === "" ? [] : asked.split("\0")) === answers;
      this.verdicts.set(answers, verdict);
    }
    return verdict;
  }

  private answer(asked: string): string {
    let answer = this.known.get(asked);
    if (answer === undefined) {
      const space = asked.indexOf(" ");
      try {
        answer = this.lookUp(asked.slice(0, space) as Asked, asked.slice(space + 1));
      } catch (error) {
        if (!(error instanceof AgcError)) throw error;
        // What cannot be read is like nothing else, not even itself at another time.
        return randomUUID();
      }
      this.known.set(asked, answer);
    }
    return answer;
  }

  private lookUp(kind: Asked, name: string): string {
    const { sources } = this.project;
    switch (kind) {
      case "file": {
        const { bytes, executable } = sources.file(name);
        return `${digestOf(bytes)} ${executable} ${sources.follow(name)}`;
      }
      case "list":
        // The first build makes the builds folder, which is no change to the sources.
        return JSON.stringify(
          [...sources.list(name)].filter(
            ([entry, is]) => name !== "." || is === "file" || !isOutputFolder(this.project, entry),
          ),
        );
      case "kind":
        return sources.kind(name) ?? "";
      case "data":
        return sources.findData(name.slice(0, name.lastIndexOf("/")), name.slice(name.lastIndexOf("/") + 1)) ?? "";
      case "follow":
        return sources.follow(name);
      case "variable":
        return JSON.stringify(Object.hasOwn(process.env, name) ? process.env[name] : null);
      case "program": {
        const path = sources.program(name);
        const stats = path === undefined ? undefined : statSync(path);
        return [path, stats?.ino, stats?.size, stats?.ctimeMs].join();
      }
    }
  }
}
