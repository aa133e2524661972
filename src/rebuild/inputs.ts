import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import type { ProjectCompiler } from "../compile/index.js";
import { AgcError } from "../diagnostics/index.js";
import { type InputKind, isOutputFolder, namedFile, type Project } from "../project/index.js";
import { digestOf } from "../store/index.js";
import { shortDigest } from "./record.js";
import type { Stored } from "./record-text.js";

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
  /** By digest: the questions, if their answers are still the same. */
  private readonly verdicts = new Map<string, readonly string[] | undefined>();

  constructor(private readonly project: Project) {}

  /** Gives the digest of some questions and their answers. */
  note(asked: readonly string[]): string {
    const answers = this.digest(asked);
    this.verdicts.set(answers, asked);
    return answers;
  }

  /** Of a digest that was noted, or found unchanged. */
  questionsOf(answers: string): readonly string[] {
    return this.verdicts.get(answers) as readonly string[];
  }

  private digest(asked: readonly string[]): string {
    return shortDigest(asked.map((one) => `${one}\0${this.answer(one)}\0\0`).join(""));
  }

  /** Most environments ask the same, and a digest covers its questions. */
  areUnchanged(answers: string, stored: Pick<Stored, "questionsOf">): boolean {
    if (!this.verdicts.has(answers)) {
      const asked = stored.questionsOf(answers);
      this.verdicts.set(answers, asked && this.digest(asked) === answers ? asked : undefined);
    }
    return this.verdicts.get(answers) !== undefined;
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
