import type { ValueMap } from "../data/index.js";
import { type Place, shortLivedMap } from "../diagnostics/index.js";
import type { Template } from "../project/index.js";
import { asMap, Cell, lay, type Named, type Names } from "../values/index.js";

/** One source that goes into one output. Planning makes these; nothing is rendered until all of a module's are known. */
export interface Job {
  /** Where it goes, from the top of the build. */
  readonly path: string;
  readonly source: string;
  /** None for a file that is copied. */
  readonly template: Template | undefined;
  readonly context: FolderContext;
  /** Where the path was chosen, if not by the source's own name. */
  readonly namedAt?: Place | undefined;
  /** It was sent here by `:out`, and is joined with the others that were. */
  readonly joins?: boolean | undefined;
  /** The folder of the entry that sent it, unless that means to be joined with those of other folders. */
  readonly movedFrom?: string | undefined;
  /** Its template is read as a values file, and the result is written as data. */
  readonly data?: boolean | undefined;
  /** The one document that it takes of a data template with `split`. */
  readonly document?: number | undefined;
}

/** What holds for the files of one folder. */
export interface FolderContext {
  /** The module's folder in the sources, and in the build. */
  readonly home: string;
  readonly top: string;
  /** The folder at hand, likewise. */
  readonly source: string;
  readonly target: string;
  /** The names that do not belong to the module: the layers, and the globals. */
  readonly outer: Names;
  /** The module's values, with those of the sub-folders on the way here merged over them. */
  readonly values: Cell;
  /** `entries` and `_BUILD_DST_FOLDER`. */
  readonly given: Readonly<Record<string, Named>>;
  /** What entries, and a header's output, have laid over the module's values: outermost first. */
  readonly inner: readonly { readonly values: Cell; readonly given: Readonly<Record<string, Named>> }[];
  /** The entries that this belongs to, outermost first. */
  readonly entries: readonly { readonly name: string; readonly type: string; readonly tags: ValueMap }[];
}

const NAMES = shortLivedMap<FolderContext, Names>();

export function namesAt(context: FolderContext): Names {
  let names = NAMES.get(context);
  if (!names) {
    const { outer, values, given, inner } = context;
    const ofModule = outer.with(given).with({ module: values }).with(values);
    names = inner.reduce((further: Names, own) => further.under(own.values).with(own.given), ofModule);
    NAMES.set(context, names);
  }
  return names;
}

/** A context for an entry or a header's output. Its values merge with those of the same names that are there already. */
export function withValues(context: FolderContext, own: Cell, given: FolderContext["given"] = {}): FolderContext {
  const map = asMap(own.frozen());
  const lower = [context.values, ...context.inner.map(({ values }) => values)];
  const entries = new Map(
    Array.from(map.entries, ([key, draft]) => {
      const under = lower.findLast((values) => values.child(key) || values.deletes(key))?.child(key);
      return [key, under ? lay(under.frozen(), draft) : draft];
    }),
  );
  const values = new Cell({ ...map, entries }, own.path[0] ?? "");
  values.force();
  return { ...context, inner: [...context.inner, { values, given }] };
}
