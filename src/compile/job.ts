import type { ValueMap } from "../data/index.js";
import type { Place } from "../diagnostics/index.js";
import type { Template } from "../project/index.js";
import type { Cell, Named, Names } from "../values/index.js";

/** One source that goes into one output. Planning makes these; nothing is rendered until all of a module's are known. */
export interface Job {
  /** Where it goes, from the top of the build. */
  readonly path: string;
  readonly source: string;
  /** None for a file that is copied. */
  readonly template: Template | undefined;
  readonly site: Site;
  /** Where the path was chosen, if not by the source's own name. */
  readonly namedAt?: Place | undefined;
  /** It was sent here by `:out`, and is joined with the others that were. */
  readonly joins?: boolean | undefined;
}

/** What holds for the files of one folder. */
export interface Site {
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
  /** Names over the module's, outermost first: those of entries, and of a header's output. */
  readonly inner: readonly (Cell | Record<string, Named>)[];
  /** The entries that this belongs to, outermost first. */
  readonly entries: readonly { readonly name: string; readonly type: string; readonly tags: ValueMap }[];
}

const NAMES = new WeakMap<Site, Names>();

export function namesAt(site: Site): Names {
  let names = NAMES.get(site);
  if (!names) {
    const { outer, values, given, inner } = site;
    const ofModule = outer.with(given).with({ module: values }).with(values);
    names = inner.reduce((further: Names, own) => further.with(own), ofModule);
    NAMES.set(site, names);
  }
  return names;
}
