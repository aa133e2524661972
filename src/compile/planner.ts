import { posix } from "node:path";
import { DATA_EXTENSIONS, jsonKey } from "../data/index.js";
import { fail, LIMITS, overLimit, type Place, Source } from "../diagnostics/index.js";
import {
  ENTRIES_FILE,
  isForeignChart,
  isOutputFolder,
  MODULE_FILE,
  type Project,
  type Template,
} from "../project/index.js";
import type { Resolver } from "../values/index.js";
import { Bases } from "./data/bases.js";
import { EntriesReader, type Entry } from "./entries.js";
import { globIn, matchesAny, textsOf } from "./globs.js";
import { Ingredients } from "./ingredients.js";
import { type FolderContext, type Job, namesAt, withValues } from "./job.js";
import { moveOutputs, warnOfJoinedFolders } from "./out-tag.js";
import { below, inFolder, placeIn } from "./paths.js";
import { templateJobs } from "./template-jobs.js";
import { findType, TYPES_FOLDER } from "./types.js";

const NEVER_MIRRORED = new Set(["_partials", TYPES_FOLDER, ".git"]);
const SCHEMA_FILES = new Set(DATA_EXTENSIONS.map((ending) => `module.schema${ending}`));

/** Works out which files a folder gives, and with which values. Errors go to the resolver's problems. */
export class Planner {
  /** Every entry that was met. */
  readonly entries: Entry[] = [];
  private readonly project: Project;
  private ingredients = new Ingredients();

  constructor(
    private readonly resolver: Resolver,
    /** The endings that make a file a template. */
    private readonly endings: readonly string[],
    private readonly mirrorsFolders = resolver.rules.mirrorFolders,
  ) {
    this.project = resolver.workspace.project;
  }

  /** The jobs of a module, whose own `module.yaml` is in `context.values` already. */
  module(context: FolderContext): Job[] {
    this.ingredients = new Ingredients();
    const jobs = this.ingredients.without(this.folder(context, [this.project.sources.locate(context.source)]));
    warnOfJoinedFolders(jobs, this.resolver.warn);
    return jobs;
  }

  template(context: FolderContext, template: Template, path: string): Job[] {
    const jobs = templateJobs(this.resolver, context, template, path);
    const bases = template.header?.bases;
    if (!bases) return jobs;
    for (const own of jobs.length > 0 ? jobs.map((job) => job.context) : [context])
      for (const named of new Bases(this.resolver, bases, own).paths()) this.ingredients.addBase(named, bases.name);
    return jobs;
  }

  /** `trail` has the real paths of the folders on the way here. */
  private folder(outer: FolderContext, trail: readonly string[]): Job[] {
    const { problems } = this.resolver;
    const listing = this.project.sources.list(outer.source);
    const entries = this.readEntries(
      outer,
      [...listing.keys()].filter((name) => ENTRIES_FILE.test(name)),
    );
    const context = entries
      ? { ...outer, given: { ...outer.given, entries: entries.map(({ view }) => view.force()) } }
      : outer;
    const ignores = ignoresAt(context);

    const jobs: Job[] = [];
    const plan = (work: () => readonly Job[]): void => {
      for (const job of problems.attempt(work) ?? []) jobs.push(job);
    };
    // Entries come where their types' folder would, so that templates before and after it can be read in order.
    let waiting = entries ?? [];
    const planEntries = (): void => {
      for (const entry of waiting) plan(() => this.entry(context, entry, trail));
      waiting = [];
    };
    listing.forEach((kind, name) => {
      if (waiting.length > 0 && name >= TYPES_FOLDER) planEntries();
      plan(() => (kind === "file" ? this.file(context, name, ignores) : this.subFolder(context, name, trail)));
    });
    planEntries();
    return jobs;
  }

  private file(context: FolderContext, name: string, ignores: readonly string[]): Job[] {
    if (MODULE_FILE.test(name) || ENTRIES_FILE.test(name) || SCHEMA_FILES.has(name)) return [];
    const source = inFolder(context.source, name);
    const stem = this.withoutEnding(name);
    if (stem === undefined && matchesAny(ignores, source)) return [];
    const path = this.outputPath(context, stem ?? name, source);
    return path === undefined ? [] : this.source(context, source, path);
  }

  private source(context: FolderContext, source: string, path: string): Job[] {
    if (this.withoutEnding(source) === undefined) return [{ path, source, template: undefined, context }];
    return this.template(context, this.resolver.workspace.templates.at(source), path);
  }

  private subFolder(context: FolderContext, name: string, trail: readonly string[]): Job[] {
    const source = inFolder(context.source, name);
    const mirrors = this.mirrorsFolders || context.entries.length > 0;
    if (!mirrors || NEVER_MIRRORED.has(name) || isOutputFolder(this.project, source)) return [];
    if (isForeignChart(this.project, source)) return [];
    const target = this.outputPath(context, name, source);
    return target === undefined ? [] : this.enter({ ...context, source, target }, trail, () => ({ file: source }));
  }

  private enter(context: FolderContext, trail: readonly string[], place: () => Place): Job[] {
    const { sources } = this.project;
    const real = sources.locate(context.source);
    if (trail.length > LIMITS.depth) overLimit("depth", place());
    // A type may hold itself as long as its values end that; a link that leads back up never ends.
    if (trail.slice(trail.lastIndexOf(TYPES_FOLDER) + 1).includes(real))
      fail("this link leads back to a folder above it", { place: place() });
    const file = sources.findData(context.source, "module");
    if (file === undefined) return this.folder(context, [...trail, real]);

    const values = this.resolver.layer(jsonKey(context.values.path[0] ?? ""), file, (self) => {
      const own = this.project.rules.expressions === "values" ? self : context.values;
      return [
        context.values.draft,
        this.resolver.read(sources.text(file), context.outer.with({ module: own }), context.home),
      ];
    });
    values.force();
    return this.folder({ ...context, values }, [...trail, real]);
  }

  private readEntries(context: FolderContext, names: readonly string[]): Entry[] | undefined {
    if (names.length === 0) return undefined;
    const stems = names.map((name) => name.slice(0, name.lastIndexOf(".")));
    const reader = new EntriesReader(this.resolver, context);
    const entries = reader.read(stems.flatMap((stem) => this.project.sources.findData(context.source, stem) ?? []));
    for (const path of reader.valuesFiles) this.ingredients.add(path);
    for (const entry of entries) this.entries.push(entry);
    return entries;
  }

  private entry(outer: FolderContext, entry: Entry, trail: readonly string[]): readonly Job[] {
    const { name, type, place } = entry;
    const context: FolderContext = {
      ...withValues(outer, entry.values, { entry: entry.view }),
      entries: [...outer.entries, entry],
    };
    const { folder, members } = findType(this.project.sources, outer, entry);
    const jobs = members.flatMap((member) => {
      const source = inFolder(folder, member);
      if (this.project.sources.kind(source) === "folder") {
        const target = placeIn(context.target, name, () => place);
        return this.enter({ ...context, source, target }, [...trail, TYPES_FOLDER], () => place);
      }
      const ending = (this.withoutEnding(member) ?? member).slice(posix.basename(type).length);
      return this.source(
        context,
        source,
        placeIn(below(context.target, type), name + ending, () => place),
      );
    });
    return moveOutputs(
      jobs.map((job) => ({ ...job, namedAt: job.namedAt ?? place })),
      entry,
      outer,
    );
  }

  /** Where a file or folder goes, or nowhere if its name comes out empty. */
  private outputPath(context: FolderContext, name: string, source: string): string | undefined {
    const { templates } = this.resolver.workspace;
    if (!templates.isTemplated(name)) return below(context.target, name);
    const file = templates.of(new NameSource(source, name));
    const rendered = templates.engine.render(file, this.resolver.setting(namesAt(context), context.home));
    return rendered.trim() === "" ? undefined : placeIn(context.target, rendered, () => ({ file: source }));
  }

  private withoutEnding(name: string): string | undefined {
    const ending = this.endings.find((one) => name.endsWith(one) && name !== one);
    return ending === undefined ? undefined : name.slice(0, -ending.length);
  }
}

/** The `_ignores` of a folder, from the root. Each is taken from the folder of the `module.yaml` that lists it. */
function ignoresAt({ values, source, home }: FolderContext): string[] {
  return textsOf(values.child("_ignores"), "_ignores").map(({ text, cell }) => {
    const folder = posix.dirname(cell.place.file);
    const isOwn = `${source}/`.startsWith(`${folder}/`) && !`${home}/`.startsWith(`${folder}/`);
    return globIn(isOwn ? folder : home, text);
  });
}

/** A file's name as a template. Its errors are about the file as a whole, and no line of it. */
class NameSource extends Source {
  override place(): Place {
    return { file: this.name };
  }
}
