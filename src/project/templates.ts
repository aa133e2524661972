import { posix } from "node:path";
import { devops } from "../../filters/index.js";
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
import type { Project } from "./project.js";
import type { SyntaxSettings } from "./settings.js";

export interface Template extends TemplateFile {
  readonly header: Header | undefined;
}

/** A project's templates: each read and compiled once for all environments, and found by the names that include it. */
export class Templates {
  readonly engine: TemplateEngine;
  /** The files that were read as values, or that templates have included, imported or read. */
  readonly shared = new Set<string>();
  private readonly syntax: Syntax;
  private readonly bySource = new WeakMap<Source, Template>();
  private readonly found = new Map<string, Map<string, Map<string, string | undefined>>>();

  constructor(
    private readonly project: Project,
    extensions: readonly Extension[],
  ) {
    this.engine = createEngine({ rules: project.rules, extensions: [devops, ...extensions] });
    this.syntax = withSettings(defaultSyntax(project.rules), project.settings.templates ?? {});
  }

  at(path: string): Template {
    return this.of(this.project.sources.text(path));
  }

  of(source: Source): Template {
    let template = this.bySource.get(source);
    if (!template) {
      const header = readHeader(source);
      const syntax = header ? withSettings(this.syntax, header.syntax) : this.syntax;
      template = { source, header, syntax, start: header?.end ?? 0 };
      this.bySource.set(source, template);
    }
    return template;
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
    if (!found.has(name)) found.set(name, this.search(name, from, home, false));
    return found.get(name);
  }

  private search(name: string, from: string, home: string, orFolder: boolean): string | undefined {
    const { sources, rules, includePaths } = this.project;
    const beside = posix.dirname(from);
    const folders =
      rules.includeSearch === "beside-first"
        ? [beside, home, ".", ...includePaths]
        : [".", home, ...includePaths, beside];
    const candidates = folders.map((folder) => posix.join(folder, name));
    const fits = (kind: string | undefined): boolean => kind === "file" || (orFolder && kind !== undefined);
    const path = candidates.find((candidate) => sources.mayRead(candidate) && fits(sources.kind(candidate)));
    const leadsOut = name.startsWith("/") || !sources.mayRead(posix.join(beside, name));
    if (path === undefined ? leadsOut : !sources.staysInside(path)) {
      fail(`\`${name}\` leads outside the project`, {
        hint: "templates read only from the project's root and the folders in `templates.includePaths`",
      });
    }
    if (path !== undefined) this.shared.add(path);
    return path;
  }
}

function mapUnder<T>(maps: Map<string, Map<string, T>>, key: string): Map<string, T> {
  if (!maps.has(key)) maps.set(key, new Map());
  return maps.get(key) as Map<string, T>;
}

function withSettings(syntax: Syntax, settings: SyntaxSettings): Syntax {
  return {
    trimBlocks: settings.trimBlocks ?? syntax.trimBlocks,
    lstripBlocks: settings.lstripBlocks ?? syntax.lstripBlocks,
    keepTrailingNewline: settings.keepTrailingNewline ?? syntax.keepTrailingNewline,
    delimiters: { ...syntax.delimiters, ...settings.delimiters },
  };
}
