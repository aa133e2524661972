import { didYouMean, fail, nearest, Problems, type Warn } from "../../diagnostics/index.js";
import { asMap, Cell, type Draft, type DraftMap, lay, withoutKeys } from "../../values/index.js";
import { hasDeletions, isSet, warnOfMissedDeletes, withoutDeletions } from "./deletions.js";
import { type Identity, identityOf, listedObjects, titleOf, withListedObjects } from "./resources.js";

/** Whether the expression in `match` holds for a document. */
export type Matcher = (match: Cell) => (document: Cell) => boolean;

const OWN_KEYS = ["_match", "_add", "_delete"];
const MOST_NAMED = 10;

/** A document of the base, or an object in one of its lists, as the patches so far have left it. */
class Target {
  cell: Cell;
  deleted = false;

  constructor(public draft: Draft) {
    this.cell = new Cell(draft, "");
  }

  get identity(): Identity {
    return identityOf(this.cell);
  }

  merge(patch: Draft, deletesParts: boolean): void {
    const merged = lay(this.draft, patch);
    this.draft = deletesParts ? withoutDeletions(new Cell(merged, ""), patch.origin.from) : merged;
    this.cell = new Cell(this.draft, "");
  }
}

/** The documents of a base, with each document of a body applied in turn. */
export function patched(base: readonly Draft[], body: readonly Draft[], matcher: Matcher, warn: Warn): Draft[] {
  if (body.length === 0) return [...base];
  const groups = base.map((document) => {
    const listed = listedObjects(document);
    return { list: listed && (document as DraftMap), targets: (listed ?? [document]).map((one) => new Target(one)) };
  });
  const patcher = new Patcher(
    groups.flatMap(({ targets }) => targets),
    matcher,
    warn,
  );
  const problems = new Problems();
  for (const patch of body) problems.attempt(() => patcher.apply(asMap(patch, "a document that changes a base")));
  problems.throwErrors();

  const kept = (targets: readonly Target[]): Draft[] => targets.flatMap(({ deleted, draft }) => (deleted ? [] : draft));
  return [
    ...groups.flatMap(({ list, targets }) => (list ? withListedObjects(list, kept(targets)) : kept(targets))),
    ...kept(patcher.added),
  ];
}

/** Without a base these keys are data, so a document that is meant to delete something would be written out. */
export function warnOfLonePatch(document: Draft, warn: Warn): void {
  const key = document.kind === "map" ? OWN_KEYS.find((one) => document.entries.has(one)) : undefined;
  const cell = key && new Cell(document, "").child(key);
  if (!cell) return;
  warn(`this template has no base, so \`${key}\` is written out as data`, {
    place: cell.place,
    hint: "add `base` or `helm` to the header",
  });
}

class Patcher {
  readonly added: Target[] = [];
  /** Dropped whenever a patch may have renamed something. */
  private byTitle: Map<string, Target[]> | undefined;

  constructor(
    private readonly base: readonly Target[],
    private readonly matcher: Matcher,
    private readonly warn: Warn,
  ) {}

  apply(document: DraftMap): void {
    const patch = new Cell(document, "");
    refuseTypos(patch);
    const [adds, deletes] = [isSet(patch, "_add"), isSet(patch, "_delete")];
    if (adds && deletes) fail("a document cannot have both `_add` and `_delete`", { place: patch.place });
    const match = patch.child("_match");
    const wanted = identityOf(patch);
    const met = match ? this.matching(match) : this.named(wanted, patch, adds, deletes);
    const changes = withoutKeys(document, (key) => OWN_KEYS.includes(key as string));
    const deletesParts = hasDeletions(new Cell(changes, ""));
    if (met.length === 0 && adds)
      this.add(new Target(deletesParts ? withoutDeletions(new Cell(changes, ""), changes.origin.from) : changes));
    else if (met.length === 0) this.refuse(wanted, patch, match);
    for (const target of met) {
      warnOfMissedDeletes(target.cell, changes, this.warn);
      if (deletes) target.deleted = true;
      else target.merge(changes, deletesParts);
    }
    if (match || wanted.kind === undefined || wanted.name === undefined) this.byTitle = undefined;
  }

  private get present(): Target[] {
    return [...this.base, ...this.added].filter(({ deleted }) => !deleted);
  }

  private matching(match: Cell): Target[] {
    const holds = this.matcher(match);
    return this.present.filter(({ cell }) => holds(cell));
  }

  private named(wanted: Identity, patch: Cell, adds: boolean, deletes: boolean): Target[] {
    const isWhole = wanted.kind !== undefined && wanted.name !== undefined;
    let met = isWhole ? (this.titles().get(titleOf(wanted)) ?? []).filter(({ deleted }) => !deleted) : [];
    // A patch may move its one object to another namespace or version. What adds or deletes must mean that very object.
    for (const part of ["namespace", "group"] as const) {
      const same = met.filter(({ identity }) => identity[part] === wanted[part]);
      const isGiven = wanted[part] !== undefined;
      if (met.length > 1 && (isGiven || same.length > 0)) met = same;
      else if (isGiven && (adds || deletes))
        met = met.filter(({ identity }) => (identity[part] ?? wanted[part]) === wanted[part]);
    }
    if (met.length > 1) {
      fail(`the base has \`${titleOf(wanted)}\` ${met.length} times`, {
        place: patch.place,
        notes: met.slice(0, MOST_NAMED).map(({ cell, identity: { namespace } }) => ({
          message: namespace === undefined ? "one is at" : `one is in the namespace \`${namespace}\`, at`,
          place: cell.place,
        })),
        hint: "give its `metadata.namespace` or `apiVersion`, or use `_match` to change them all",
      });
    }
    const [only, second] = this.base;
    if (met.length > 0 || adds || !only || second || only.deleted) return met;
    const { kind, name } = only.identity;
    const isOtherKind = kind !== undefined && wanted.kind !== undefined && kind !== wanted.kind;
    return isOtherKind || (isWhole && name !== undefined) ? [] : [only];
  }

  private titles(): Map<string, Target[]> {
    if (!this.byTitle) {
      this.byTitle = new Map();
      for (const target of this.present) this.index(target);
    }
    return this.byTitle;
  }

  private index(target: Target): void {
    const title = titleOf(target.identity);
    const known = this.byTitle?.get(title);
    if (known) known.push(target);
    else this.byTitle?.set(title, [target]);
  }

  private add(target: Target): void {
    this.added.push(target);
    this.index(target);
  }

  private refuse(wanted: Identity, patch: Cell, match: Cell | undefined): never {
    if (match) fail("`_match` holds for no document of the base", { place: match.place, hint: this.contents(wanted) });
    if (wanted.kind === undefined || wanted.name === undefined) {
      fail("this does not say which document of the base it changes", {
        place: patch.place,
        hint: `give its \`kind\` and \`metadata.name\`, or \`_match\`, or \`_add: true\`; ${this.contents(wanted)}`,
      });
    }
    const title = titleOf(wanted);
    const namesakes = this.present.filter(({ identity }) => titleOf(identity) === title);
    const where = namesakes.length > 0 && wanted.namespace ? ` in the namespace \`${wanted.namespace}\`` : "";
    const near = didYouMean(title, this.titles().keys());
    return fail(`the base has no \`${title}\`${where}`, {
      place: patch.child("metadata")?.child("name")?.place,
      notes: namesakes.slice(0, MOST_NAMED).map(({ cell }) => ({ message: "another is at", place: cell.place })),
      hint: near ?? `\`_add: true\` adds a new document; ${this.contents(wanted)}`,
    });
  }

  /** The base's documents, or those of the wanted kind if it has any. */
  private contents({ kind }: Identity): string {
    const all = this.present.map(({ identity }) => identity);
    const ofKind = all.filter((one) => kind !== undefined && one.kind === kind);
    const titles = [...new Set((ofKind.length > 0 ? ofKind : all).map(titleOf))].filter((title) => title !== "");
    if (titles.length === 0) return `the base has ${all.length} documents`;
    const more = titles.length > MOST_NAMED ? ` and ${titles.length - MOST_NAMED} more` : "";
    return `the base has ${titles.slice(0, MOST_NAMED).join(", ")}${more}`;
  }
}

/** Any other key is merged into the base, so a misspelt `_delete` would keep what it is meant to remove. */
function refuseTypos(patch: Cell): void {
  for (const key of patch.keys() ?? []) {
    if (typeof key !== "string" || !key.startsWith("_") || OWN_KEYS.includes(key)) continue;
    const near = key === "_remove" ? "_delete" : nearest(key, OWN_KEYS);
    if (near)
      fail(`\`${key}\` means nothing to agc`, { place: patch.child(key)?.place, hint: `did you mean \`${near}\`?` });
  }
}
