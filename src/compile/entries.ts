import { posix } from "node:path";
import { jsonKey, type Node, type Value, type ValueMap, Wrapped } from "../data/index.js";
import { fail, type Place } from "../diagnostics/index.js";
import { NotReady } from "../template/index.js";
import {
  asMap,
  Bundle,
  Cell,
  type Document,
  type Draft,
  type DraftMap,
  isGone,
  lay,
  type Named,
  placeOf,
  type Resolver,
  StandIn,
  withoutKeys,
} from "../values/index.js";
import { textsOf } from "./globs.js";
import { type FolderContext, namesAt } from "./job.js";
import { inFolder } from "./paths.js";
import { findType } from "./types.js";

/** One thing to make from a type's templates. */
export interface Entry {
  readonly name: string;
  readonly type: string;
  /** Where it is written, from its module: `.`, a sub-folder, or the folder of the entry that it is part of. */
  readonly folder: string;
  readonly place: Place;
  readonly values: Cell;
  readonly tags: ValueMap;
  /** Its `:out` tag, for an output with this ending. */
  out(ext: string): Cell | undefined;
  /** What `--set` or `--values` lays over it by a name without its folder. */
  readonly overlay: Draft | undefined;
  /** What templates know as `entry`. */
  readonly view: Bundle;
}

/** A map whose keys win over a map's methods in every mode, so that `entry.values` is never `dict.values`. */
class EntryValue extends Wrapped {
  constructor(
    readonly value: ValueMap,
    private readonly attributes: Readonly<Record<string, string>>,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return this.value.get(name) ?? attributeOf(this.attributes, name);
  }
}

/** An entry, with more attributes that are no part of it when it is written out whole. */
class EntryView extends Bundle {
  constructor(
    members: readonly [string, Named][],
    private readonly attributes: Readonly<Record<string, string>>,
  ) {
    super(members, (map) => new EntryValue(map, attributes));
  }

  override child(key: Value): Named | undefined {
    return super.child(key) ?? attributeOf(this.attributes, jsonKey(key));
  }
}

function attributeOf(attributes: Readonly<Record<string, string>>, name: string): string | undefined {
  return Object.hasOwn(attributes, name) ? attributes[name] : undefined;
}

/** The names by which a path may mean an entry, from the vaguest to the most exact. */
export function pathNames({ name, type, folder }: Pick<Entry, "name" | "type" | "folder">): string[] {
  return [...new Set([name, inFolder(folder, name)])].flatMap((one) => [one, `${one}:${type}`]);
}

/** A type may lie in a folder of `_types`, but not above it. */
const ENTRY_KEY = /^(.*):((?:(?!\.\.?\/)[^:/\\]+\/)*(?!\.\.?$)[^:/\\]+)$/s;
const isTag = (key: Value): boolean => typeof key === "string" && key.startsWith(":");

/** Reads the entries files of one folder. */
export class EntriesReader {
  /** The files that `:values` tags name, in any environment. They are not copied. */
  readonly valuesFiles = new Set<string>();
  private current: Bundle | undefined;
  private readingOut = false;
  /** An expression that reads this waits, and is then worked out for each entry that takes its value. */
  private readonly entry = new StandIn(() => {
    const parent = this.readingOut ? undefined : namesAt(this.context).find("entry");
    if (this.context.entries.length > 0 && parent instanceof Bundle) return parent;
    if (!this.current) throw new NotReady();
    return this.current;
  });

  constructor(
    private readonly resolver: Resolver,
    private readonly context: FolderContext,
    /** Off where entries are only shown, and so need no templates. */
    private readonly checksTypes = true,
  ) {}

  read(files: readonly string[]): Entry[] {
    const file = this.resolver.layer("", files[0] as string, () => files.map((path) => this.document(path)));
    const all = asMap(this.beforeAnyEntry(() => file.draft)).entries;
    return [...all].flatMap(([key, draft]) => {
      const [, name, type] = ENTRY_KEY.exec(jsonKey(key)) ?? [];
      if (isGone(draft)) return [];
      const place = placeOf(draft.origin);
      if (name === undefined || type === undefined) {
        fail(`\`${jsonKey(key)}\` is no entry`, { place, hint: "write `name:Type`, `:Type` or `:Default`" });
      }
      if (name === "") {
        const { problems, workspace } = this.resolver;
        if (type !== "Default" && this.checksTypes)
          problems.attempt(() => findType(workspace.project.sources, this.context, { type, place }));
        return [];
      }
      const defaults = [all.get(":Default"), all.get(`:${type}`)].filter((one) => one !== undefined);
      return this.resolver.problems.attempt(() => this.make({ name, type, place }, defaults, draft)) ?? [];
    });
  }

  private document(path: string): Document {
    const { resolver, context } = this;
    const source = resolver.workspace.project.sources.text(path);
    const document = resolver.read(source, namesAt(context).with({ entry: this.entry }), context.home, {
      evaluateAgain: context.entries.length > 0 ? () => this.readingOut : undefined,
    });
    document.freshKey = ":out";
    for (const name of document.roots.flatMap(valuesNames)) this.findValuesFile(name);
    return document;
  }

  private beforeAnyEntry<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof NotReady)) throw error;
      return fail("`entry` cannot be read in a key or a statement: the entries are not known yet", {
        place: error.from?.place(error.at) ?? { file: this.context.source },
      });
    }
  }

  private make(head: Pick<Entry, "name" | "type" | "place">, defaults: readonly Draft[], own: Draft): Entry {
    const { name, type } = head;
    const folder = posix.relative(`/${this.context.top}`, `/${this.context.target}`) || ".";
    const members: [string, Named][] = [
      ["name", name],
      ["type", type],
      ["tags", new StandIn(() => tags)],
      ["values", new StandIn(() => values)],
    ];
    const view = new EntryView(members, { folder });
    const unknownYet = new EntryView(members.slice(0, 2), { folder });
    this.current = unknownYet;

    const sheets = [...defaults, own].filter((draft) => !isGone(draft)).map((draft) => asMap(draft, "an entry"));
    const files = textsOf(new Cell(merged(sheets), name).child(":values"), ":values").map(({ text, cell }) => {
      const path = this.findValuesFile(text) ?? fail(`there is no values file \`${text}\``, { place: cell.place });
      const names = namesAt(this.context).with({ entry: new StandIn(() => this.current as Bundle) });
      return this.resolver.layer("", path, () => [
        this.resolver.read(this.resolver.workspace.project.sources.text(path), names, this.context.home),
      ]);
    });
    const names = pathNames({ name, type, folder });
    const overlays = (some: readonly string[]): Draft[] =>
      this.resolver.entryOverlays.of(this.context.home, some, names.at(-1) as string).filter((one) => !isGone(one));
    const all = merged([
      ...sheets.slice(0, -1),
      ...files.map((file) => asMap(file.draft)),
      ...sheets.slice(-1),
      ...overlays(names).map((draft) => asMap(draft, "an entry")),
    ]);
    const allTags = renamedTags(all);
    const values: Cell = new Cell({ ...withoutKeys(all, isTag), origin: own.origin }, name);
    const tags: Cell = new Cell(
      withoutKeys(allTags, (key) => key === "out" || key === "values"),
      `${name}:tags`,
    );

    this.current = view;
    view.force();
    const outs = new Map<string, Cell | undefined>();
    const out = (ext: string): Cell | undefined => {
      if (!allTags.entries.has("out")) return undefined;
      if (!outs.has(ext)) outs.set(ext, this.readOut(allTags, new EntryView(members, { folder, ext })));
      return outs.get(ext);
    };
    const [overlay] = overlays(names.slice(0, 2));
    return { ...head, folder, values, tags: tags.force() as ValueMap, out, overlay, view };
  }

  /** In the entries of a type, `entry` is the entry of that type; but in `:out` it is always the one that is moved. */
  private readOut(tags: DraftMap, view: Bundle): Cell | undefined {
    const out = new Cell(tags, "").child("out");
    this.current = view;
    this.readingOut = true;
    try {
      return out?.force() === null ? undefined : out;
    } finally {
      this.readingOut = false;
    }
  }

  private findValuesFile(name: string): string | undefined {
    const { sources } = this.resolver.workspace.project;
    const candidates = [this.context.source, this.context.home, "."].map((folder) => posix.join(folder, name));
    const path = candidates.find((candidate) => sources.mayRead(candidate) && sources.kind(candidate) === "file");
    if (path !== undefined) this.valuesFiles.add(path);
    return path;
  }
}

function merged(sheets: readonly DraftMap[]): DraftMap {
  return sheets.reduce((under, over) => asMap(lay(under, over)));
}

/** An entry's tags, by their names without the colon. */
function renamedTags(map: DraftMap): DraftMap {
  const tags = [...map.entries].filter(([key]) => isTag(key));
  return { ...map, entries: new Map(tags.map(([key, draft]) => [jsonKey(key).slice(1), draft])) };
}

/** Every name under a `:values` key in a tree, whatever its environment. */
function valuesNames(node: Node): string[] {
  if (node.kind !== "map") return [];
  return node.pairs.flatMap(({ key, value }) => {
    if (!/^:values(?:@|$)/.test(key.text)) return valuesNames(value);
    return (value.kind === "list" ? value.items : [value]).flatMap((item) => (item.kind === "scalar" ? item.text : []));
  });
}
