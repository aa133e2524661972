import type { BuildFile, EnvironmentCompiler, Files } from "../compile/index.js";
import { type Diagnostic, shortLived } from "../diagnostics/index.js";
import type { InputKind, Project } from "../project/index.js";
import { digestOf } from "../store/index.js";
import { type Answers, type Asked, question } from "./inputs.js";
import type { OutputRecord, StepRecord } from "./record.js";

/** What a step has asked of the sources in any environment of this run. */
type Questions = Record<Exclude<Asked, "variable">, Set<string>>;

/** What is noted of a step while it runs. */
export interface Notes {
  readonly name: string;
  readonly own: Set<string>;
  readonly needs: Set<string>;
  readonly warnings: Diagnostic[];
  volatile: boolean;
  variables: readonly string[];
  /** The paths of its outputs. */
  paths: readonly string[];
}

/** A step's record, but for what it has asked in other environments. Notes take several times the memory. */
export interface Unfinished extends Omit<StepRecord, "answers" | "outputs"> {
  readonly name: string;
  readonly paths: readonly string[] | undefined;
  /** The questions that only this environment's step has. */
  readonly own: readonly string[] | undefined;
}

/**
 * Notes what steps depend on. A schema or an encrypted file is read for the first environment and kept for the rest,
 * so a step counts as having asked all that it asked in any of them, confs aside.
 */
export class Recorder {
  private readonly questions = new Map<string, Questions>();
  private readonly settled = new Map<string, string>();
  private readonly confFiles: ReadonlySet<string>;

  constructor(
    private readonly project: Project,
    private readonly answers: Answers,
  ) {
    this.confFiles = new Set(project.confFiles);
  }

  static notes(name: string): Notes {
    return { name, own: new Set(), needs: new Set(), warnings: [], volatile: false, variables: [], paths: [] };
  }

  /** Runs a part of a step, and notes what it asks of the sources. */
  observe<T>(notes: Notes, work: () => T): T {
    const { sources } = this.project;
    const questions = this.questionsOf(notes.name);
    sources.observer = shortLived((kind: InputKind, name: string): void => {
      if (kind === "code") notes.volatile = true;
      else if (kind === "file" && this.confFiles.has(name)) notes.own.add(question(kind, name));
      else questions[kind].add(name);
    });
    try {
      return work();
    } finally {
      sources.observer = undefined;
    }
  }

  /** The same, with the warnings that it gives and the process variables that it reads. */
  observeIn({ resolver }: EnvironmentCompiler, notes: Notes, work: () => void): void {
    const { variables, problems } = resolver;
    const earlier = [...variables];
    variables.clear();
    problems.observer = shortLived((diagnostic: Diagnostic) => notes.warnings.push(diagnostic));
    try {
      this.observe(notes, work);
    } finally {
      problems.observer = undefined;
      notes.variables = [...notes.variables, ...variables];
      for (const name of earlier) variables.add(name);
    }
  }

  /** To be called once the step's environment has been compiled. */
  static close({ name, own, needs, warnings, volatile, variables, paths }: Notes): Unfinished {
    const distinct = (): Diagnostic[] => [...new Map(warnings.map((one) => [JSON.stringify(one), one])).values()];
    return {
      name,
      own: unlessEmpty([...own, ...variables.map((variable) => question("variable", variable))]),
      needs: unlessEmpty([...needs]),
      volatile: volatile || undefined,
      warnings: warnings.length > 0 ? distinct() : undefined,
      variables: unlessEmpty(variables),
      paths: unlessEmpty(paths),
    };
  }

  /** To be called once every environment has been compiled. */
  record({ name, own = [], needs, volatile, warnings, variables, paths }: Unfinished, files: Files): StepRecord {
    const key = [name, ...own].join("\0");
    let answers = this.settled.get(key);
    if (!answers) {
      const questions = this.questionsOf(name);
      // The answer about a file says where it really is.
      for (const path of questions.file) questions.follow.delete(path);
      const asked = Object.entries(questions).flatMap(([kind, names]) =>
        Array.from(names, (one) => question(kind as Asked, one)),
      );
      asked.push(...own);
      answers = this.answers.note(asked);
      this.settled.set(key, answers);
    }
    const outputs = paths?.map((path): OutputRecord => {
      const { digest, executable } = files.get(path) as BuildFile;
      return [path, digest as string, executable];
    });
    return { answers, needs, volatile, warnings, variables, outputs };
  }

  private questionsOf(step: string): Questions {
    let questions = this.questions.get(step);
    if (!questions) {
      questions = {
        file: new Set(),
        list: new Set(),
        kind: new Set(),
        data: new Set(),
        follow: new Set(),
        program: new Set(),
      };
      this.questions.set(step, questions);
    }
    return questions;
  }
}

function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** Gives the outputs that a step has just made their digests, which the manifest needs too, and returns their paths. */
export function digestOutputs({ renderer }: EnvironmentCompiler, from: number): string[] {
  return renderer.made.slice(from).map((output) => {
    const { bytes, executable } = output.file;
    return Object.assign(output, { file: { bytes, executable, digest: digestOf(bytes) } }).path;
  });
}
