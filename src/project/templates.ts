import { posix } from "node:path";
import { ansibleLibrary } from "../../filters/ansible/dialect.js";
import { devops, otherNames } from "../../filters/index.js";
import { fail, type Source } from "../diagnostics/index.js";
import {
  createEngine,
  defaultSyntax,
  type Extension,
  type Syntax,
  type TemplateEngine,
  type TemplateFile,
} from "../template/index.js";
import { type Header, readHeader } from "./header.js";
import { readJinja2Line } from "./jinja2-line.js";
import type { Project } from "./project.js";
import type { SyntaxSettings } from "./settings.js";

export interface Template extends TemplateFile {
  readonly header: Header | undefined;
}

const LIBRARIES = { jinja2: () => devops, ansible: () => ansibleLibrary(devops) };

/** A project's templates: each read and compiled once for all environments, and found by the names that include it. */
export class Templates {
  private madeEngine: TemplateEngine | undefined = undefined;
  private readonly syntax: Syntax;
  private readonly bySource = new WeakMap<Source, Template>();
  private readonly bySyntax = new Map<Syntax, Map<string, Template>>();
  private readonly found = new Map<string, Map<string, Map<string, () => string | undefined>>>();

  constructor(
    private readonly project: Project,
    private readonly extensions: readonly Extension[],
  ) {
    this.syntax = withSettings(defaultSyntax(project.rules), project.settings.templates ?? {});
  }

  /** A rebuild that skips everything needs none. */
  get engine(): TemplateEngine {
    const { rules } = this.project;
    this.madeEngine ??= createEngine({
      rules,
      extensions: [otherNames, LIBRARIES[rules.library](), ...this.extensions],
    });
    return this.madeEngine;
  }

  at(path: string): Template {
    return this.of(this.project.sources.text(path));
  }

  of(source: Source): Template {
    let template = this.bySource.get(source);
    if (!template) {
      const header = readHeader(source);
      template = { ...this.fileOf(source, header), header };
      this.bySource.set(source, template);
    }
    return template;
  }

  /** A text as a template, without looking for a header in it. */
  fileOf(source: Source, header?: Pick<Header, "end" | "syntax">): TemplateFile {
    const { jinja2Lines, restoreFinalNewlines } = this.project.rules;
    const first = header ?? (jinja2Lines ? readJinja2Line(source, this.syntax) : undefined);
    const syntax = first ? withSettings(this.syntax, first.syntax) : this.syntax;
    const finalNewlines = restoreFinalNewlines ? newlinesAtEnd(source.text) : undefined;
    return { source, syntax, start: first?.end ?? 0, finalNewlines };
  }

  /** The template at `path` in the syntax of the one that includes it, unless it has a header of its own. */
  inheriting(path: string, { syntax }: TemplateFile): Template {
    const byPath = mapUnder(this.bySyntax, syntax);
    if (!byPath.has(path)) {
      const source = this.project.sources.text(path);
      byPath.set(path, readHeader(source) ? this.of(source) : { source, syntax, start: 0, header: undefined });
    }
    return byPath.get(path) as Template;
  }

  /** Whether a text has anything in it for the engine to do. */
  isTemplated(text: string): boolean {
    const { variable, block, comment } = this.syntax.delimiters;
    return text.includes(variable[0]) || text.includes(block[0]) || text.includes(comment[0]);
  }

  /** The file that `name` means in the template `from`, when that is rendered for the module in the folder `home`. */
  find(name: string, from: string, home: string, orFolder = false): string | undefined {
    if (orFolder) return this.search(name.replace(/(?<=.)\/+$/, ""), from, home, true);
    const found = mapUnder(mapUnder(this.found, home), from);
    if (!found.has(name))
      found.set(
        name,
        this.project.sources.remember(() => this.search(name, from, home, false)),
      );
    return found.get(name)?.();
  }

  private search(name: string, from: string, home: string, orFolder: boolean): string | undefined {
    const { sources, rules, includePaths } = this.project;
    const beside = posix.dirname(from);
    const folders = {
      "beside-first": () => [beside, home, ".", ...includePaths],
      "root-first": () => [".", home, ...includePaths, beside],
      "role-first": () => [...roleFolders(home, "templates"), ...includePaths, beside],
    }[rules.includeSearch]();
    const candidates = folders.map((folder) => posix.join(folder, name));
    const fits = (kind: string | undefined): boolean => kind === "file" || (orFolder && kind !== undefined);
    const path = candidates.find((candidate) => sources.mayRead(candidate) && fits(sources.kind(candidate)));
    const leadsOut = name.startsWith("/") || !sources.mayRead(posix.join(beside, name));
    if (path === undefined ? leadsOut : !sources.staysInside(path)) {
      fail(`\`${name}\` leads outside the project`, {
        hint: "templates read only from the project's root and the folders in `templates.includePaths`",
      });
    }
    return path;
  }
}

/** Where Ansible looks for a file of some kind (`templates`, `files`), for a template or values file in `home`. */
export function roleFolders(home: string, kind: string): string[] {
  const role = /^(.*\/|)(?:templates|defaults|vars)(?:\/|$)/.exec(home)?.[1] ?? home;
  return [role, ".", home].flatMap((folder) => [posix.join(folder, kind), posix.join(folder)]);
}

export function newlinesAtEnd(text: string): number {
  let count = 0;
  while (text[text.length - count - 1] === "\n") count++;
  return count;
}

function mapUnder<Key, T>(maps: Map<Key, Map<string, T>>, key: Key): Map<string, T> {
  if (!maps.has(key)) maps.set(key, new Map());
  return maps.get(key) as Map<string, T>;
}

function withSettings(syntax: Syntax, settings: SyntaxSettings): Syntax {
  return {
    trimBlocks: settings.trimBlocks ?? syntax.trimBlocks,
    lstripBlocks: settings.lstripBlocks ?? syntax.lstripBlocks,
    keepTrailingNewline: settings.keepTrailingNewline ?? syntax.keepTrailingNewline,
    newlineSequence: settings.newlineSequence ?? syntax.newlineSequence,
    delimiters: { ...syntax.delimiters, ...settings.delimiters },
  };
}
