import type { EnvironmentCompiler } from "../compile/index.js";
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
  /** The questions that only this environment's step has. */
  readonly own: Set<string>;
  readonly needs: Set<string>;
  readonly warnings: Diagnostic[];
  volatile: boolean;
  variables: readonly string[];
  outputs: readonly OutputRecord[];
}

/**
 * Notes what steps depend on. A schema or an encrypted file is read for the first environment and kept for the rest,
 * so a step counts as having asked all that it asked in any of them, confs aside.
 */
export class Recorder {
  private readonly questions = new Map<string, Questions>();
  private readonly settled = new Map<string, Pick<StepRecord, "asked" | "answers">>();
  private readonly confFiles: ReadonlySet<string>;

  constructor(
    private readonly project: Project,
    private readonly answers: Answers,
  ) {
    this.confFiles = new Set(project.confFiles);
  }

  static notes(name: string): Notes {
    return { name, own: new Set(), needs: new Set(), warnings: [], volatile: false, variables: [], outputs: [] };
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

  /** To be called once every environment has been compiled. */
  record({ name, own, needs, warnings, volatile, variables, outputs }: Notes): StepRecord {
    const extra = [...own, ...variables.map((variable) => question("variable", variable))];
    const key = [name, ...extra].join("\0");
    let inputs = this.settled.get(key);
    if (!inputs) {
      const questions = this.questionsOf(name);
      // The answer about a file says where it really is.
      for (const path of questions.file) questions.follow.delete(path);
      const asked = Object.entries(questions).flatMap(([kind, names]) =>
        Array.from(names, (one) => question(kind as Asked, one)),
      );
      asked.push(...extra);
      inputs = this.answers.note(asked);
      this.settled.set(key, inputs);
    }
    const distinct = new Map(warnings.map((warning) => [JSON.stringify(warning), warning]));
    const { asked, answers } = inputs;
    return {
      asked,
      answers,
      needs: unlessEmpty([...needs]),
      volatile: volatile || undefined,
      warnings: unlessEmpty([...distinct.values()]),
      variables: unlessEmpty(variables),
      outputs: unlessEmpty(outputs),
    };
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

/** Gives the outputs that a step has just made their digests, which the manifest needs too. */
export function digestOutputs({ renderer }: EnvironmentCompiler, from: number): OutputRecord[] {
  return renderer.made.slice(from).map(({ path, file }) => {
    const { digest, executable } = Object.assign(file, { digest: digestOf(file.bytes) });
    return [path, digest, executable];
  });
}
