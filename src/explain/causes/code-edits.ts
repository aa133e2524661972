// Code is never undone, as that would run the old commit's. An edit to a filter is held against an output by the
// names on the lines that its changed lines come from.

import { posix } from "node:path";
import { type Place, Problems, Source } from "../../diagnostics/index.js";
import type { SourceEdit } from "../../diff/causes.js";
import { distinct, groupBy } from "../../diff/group.js";
import { changedLines } from "../../diff/lines.js";
import { loadFilters, loadPlugins, type Project } from "../../project/index.js";
import { OutputExplainer, valuesIn } from "../output-explainer.js";
import type { EditedFile } from "./edited-file.js";
import type { History } from "./history.js";
import type { Target } from "./trials.js";
import type { Made } from "./variant.js";

const COMMENT = /^\s*(?:\/\/.*|\/?\*.*)?$/;

/** Whether a file is a filter's, a plugin, or settings that are a script. */
export function isCode(project: Project, path: string): boolean {
  const isPlugin = project.settings.plugins?.some((name) => posix.normalize(name) === path);
  return isPlugin || isSettings(project, path) || path.startsWith(`${project.filtersDir}/`);
}

function isSettings({ settingsFile }: Project, path: string): boolean {
  return /\.[cm]?js$/.test(path) && (path === settingsFile?.path || path.startsWith("agc.config."));
}

interface Suspect {
  readonly edit: SourceEdit;
  /** The filters, tests and globals whose results it may change. For settings and a deleted file, that is not known. */
  readonly names: readonly string[] | undefined;
  /** None of those was there before. */
  readonly isNew: boolean;
}

export interface CodeUse {
  /** The edits that may have changed the output. */
  readonly used: readonly SourceEdit[];
  /** Those of them that brought a filter which it now needs. */
  readonly introduced: readonly SourceEdit[];
}

export class CodeEdits {
  private constructor(
    private readonly project: Project,
    private readonly suspects: readonly Suspect[],
  ) {}

  static async behind(targets: readonly Target[], history: History): Promise<Map<Target, CodeUse>> {
    const found = new Map<Target, CodeUse>();
    const { project, editedCode } = history;
    if (editedCode.length === 0) return found;
    const texts = await exportedTexts(project);
    const code = new CodeEdits(
      project,
      editedCode.flatMap((file) => suspectsIn(project, file, texts)),
    );
    const today = await history.version(() => true);
    for (const [comparison, own] of groupBy(targets, (target) => target.comparison)) {
      const made = today.make(comparison, new Set(own.map(({ change }) => change.path)), true);
      for (const target of own) found.set(target, code.useBy(placesOf(target, made)));
    }
    return found;
  }

  private useBy(places: readonly Place[]): CodeUse {
    const namedIn = (texts: readonly (string | undefined)[]): Suspect[] => {
      const words = wordsOf(texts.join("\n"));
      return this.suspects.filter(({ names }) => names?.some((name) => words.has(name)));
    };
    const onLines = namedIn(places.map(({ text }) => text));
    const used = [
      () => onLines,
      // An expression may go on for several lines, and a line that is gone has no place today.
      () => namedIn(distinct(places.map(({ file }) => file)).map((file) => textOf(this.project, file))),
      () => this.suspects.filter(({ names }) => !names || places.length === 0),
    ].reduce((found: Suspect[], next) => (found.length > 0 ? found : next()), []);
    return {
      used: used.map(({ edit }) => edit),
      introduced: onLines.filter(({ isNew }) => isNew).map(({ edit }) => edit),
    };
  }
}

/** The source text of each filter, test and global, by its name. */
async function exportedTexts(project: Project): Promise<Map<string, string>> {
  const extensions = [...(await loadPlugins(project)), ...(await loadFilters(project))];
  const all = extensions.flatMap(({ filters, tests, globals }) => Object.entries({ ...globals, ...tests, ...filters }));
  return new Map(all.map(([name, value]) => [name, typeof value === "function" ? String(value) : name]));
}

function suspectsIn(project: Project, file: EditedFile, texts: ReadonlyMap<string, string>): Suspect[] {
  const source = new Source(file.path, textOf(project, file.path));
  return file.edits
    .filter(({ line, before, after }) => !line || ![...before, ...after].every((text) => COMMENT.test(text)))
    .map((edit) => {
      const names =
        isSettings(project, file.path) || source.text === "" ? undefined : namesAt(source, edit.starts.after, texts);
      const isOwn = (name: string): boolean => source.text.includes(name) && !file.had(name);
      return { edit, names, isNew: names?.every(isOwn) ?? false };
    });
}

/** The function that a line lies in, with those that call it. Outside any, all that its file exports, or else all. */
function namesAt(source: Source, line: number, texts: ReadonlyMap<string, string>): string[] {
  const own = [...texts].filter(([, text]) => source.text.includes(text));
  const around = own.filter(([, text]) => {
    const start = source.text.indexOf(text);
    const [first = 0, last = 0] = [start, start + text.length].map((offset) => source.place(offset).line);
    return first <= line && line <= last;
  });
  if (around.length === 0) return (own.length > 0 ? own : [...texts]).map(([name]) => name);
  const names = new Set(around.map(([name]) => name));
  for (const name of names) for (const [other, text] of texts) if (wordsOf(text).has(name)) names.add(other);
  return [...names];
}

/** The lines that an output's changed lines come from today, and its templates. */
function placesOf({ change }: Target, { envCompiler }: Made): Place[] {
  const output = envCompiler?.renderer.outputs.get(change.path);
  if (!envCompiler || !output) return [];
  const explain = (): Place[] => {
    const explainer = new OutputExplainer(envCompiler, output);
    return changedLines(change.lines?.edits ?? [], "after").flatMap((index) => {
      const line = explainer.line(index + 1);
      const places = [...line.conditions, ...valuesIn(line)].flatMap(({ place }) => place ?? []);
      return [line.source, ...line.via, ...places];
    });
  };
  return [...(new Problems().attempt(explain) ?? []), ...output.jobs.map(({ source }) => ({ file: source }))];
}

function wordsOf(text: string): Set<string> {
  return new Set(text.match(/[\w$]+/g));
}

function textOf({ sources }: Project, path: string): string {
  return new Problems().attempt(() => sources.text(path).text) ?? "";
}
