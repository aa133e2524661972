import { posix } from "node:path";
import type { Source } from "../../diagnostics/index.js";
import type { Cell } from "../cell.js";
import { type Draft, type DraftMap, emptyMap, placeOf, withoutKeys } from "../draft.js";
import type { Document } from "../expressions/document.js";
import type { Names } from "../names.js";
import { asMap, type Resolver, type Sheet } from "../resolver.js";
import { readVariables, ScalarText, variableDraft } from "./values-file.js";

export interface RoleSources {
  /** What stands under the files. */
  readonly first: readonly Sheet[];
  readonly files: readonly Source[];
  /** The document of a file in a format that Ansible does not have, such as TOML. */
  foreign(file: Source): Document | undefined;
  readonly assigned: readonly DraftMap[];
  readonly outer: Names;
  /** Whether an environment is named. Otherwise every `@` in a key is text. */
  readonly selects: boolean;
}

/** The values of `render`, as Ansible has a role's: each file replaces whole variables, and every text sees them all. */
export function roleValues(resolver: Resolver, sources: RoleSources): Cell {
  const { first, files, assigned, outer } = sources;
  return resolver.layer("", files[0]?.name ?? "--set", (self) => {
    const names = outer.with(self);
    const drafts = files.map((file) => {
      const document = sources.foreign(file) ?? readVariables(resolver, file, names, posix.dirname(file.name));
      const draft = sources.selects ? resolver.selectForeign(document) : asMap(resolver.selectAsWritten(document));
      // Ansible sets these over any file.
      return withoutKeys(draft, (key) => key === "ansible_managed" || key === "vars");
    });
    return [...first, ...drafts.map(replacing), ...assigned.map((draft) => withVariables(resolver, draft, names))];
  });
}

function replacing(file: DraftMap): DraftMap {
  const entries = new Map(file.entries);
  for (const [key, draft] of entries) if (draft.kind === "map") entries.set(key, { ...draft, replace: true });
  return { ...emptyMap(file.origin), entries };
}

/** What `--set` gives may be a template too, as an extra variable may. */
function withVariables(resolver: Resolver, draft: Draft, names: Names): Draft {
  const inner = (item: Draft): Draft => withVariables(resolver, item, names);
  if (draft.kind === "list") return { ...draft, items: draft.items.map(inner) };
  if (draft.kind === "map") {
    return { ...draft, entries: new Map(Array.from(draft.entries, ([key, item]) => [key, inner(item)])) };
  }
  const text = draft.kind === "leaf" ? draft.value : undefined;
  if (typeof text !== "string" || !resolver.workspace.templates.isTemplated(text)) return draft;
  const place = placeOf(draft.origin);
  const source = new ScalarText({ name: place.file, place: () => place }, { text, at: 0 });
  return variableDraft(resolver, source, names, ".", draft.origin);
}
