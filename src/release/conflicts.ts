import { Problems } from "../diagnostics/index.js";
import type { SourceEdit } from "../edit/plan.js";
import { commonAncestorOf, mergeVersions } from "../git/merge.js";
import { Repository } from "../git/repository.js";
import type { Project } from "../project/index.js";
import { compareNumbers } from "../store/list.js";
import { type ConfVersion, confAfter, numberedAs } from "./numbering.js";

export interface Settlement {
  /** Leaves the conf with the higher of the two numbers. */
  readonly edit: SourceEdit;
  /** The builds that the two sides named. */
  readonly ids: readonly string[];
}

/** Ours, the common ancestor's if `merge.conflictStyle` asks for it, and theirs. */
const CONFLICT =
  /^<{7,}(?: .*)?\r?\n([\s\S]*?)(?:^\|{7,}(?: .*)?\r?\n[\s\S]*?)?^={7,}\r?\n([\s\S]*?)^>{7,}(?: .*)?(?:\r?\n|$)/gm;

/**
 * Settles the merge conflicts in confs that come only from both sides taking a new number. A conf with any other
 * conflict stays as it is, for a person to settle.
 */
export function settleConfs(project: Project, files: readonly string[]): Settlement[] {
  return files.flatMap((file) => new Problems().attempt(() => settle(project, file)) ?? []);
}

function settle(project: Project, path: string): Settlement | undefined {
  const before = project.sources.file(path).bytes;
  // One character a byte, so that whatever git could merge comes back in its own encoding.
  const marked = Buffer.from(before).toString("latin1");
  if (marked.search(CONFLICT) < 0) return undefined;
  const versionOf = (after: Uint8Array): ConfVersion => confAfter(project, [{ path, before, after }], path);
  const side = (part: string): ConfVersion => versionOf(Buffer.from(marked.replace(CONFLICT, part), "latin1"));
  const [ours, theirs] = [side("$1"), side("$2")];
  const higher = compareNumbers(ours.conf.number, theirs.conf.number) < 0 ? theirs : ours;
  const alike = (version: ConfVersion): Uint8Array => numberedAs(project, version, higher).after;
  const [mine, other] = [alike(ours), alike(theirs)];

  // Git also calls it a conflict when one side changed a line next to the number, such as `_pin`.
  const merged = (): Uint8Array | undefined => {
    const repository = Repository.find(project.root);
    const ancestor = repository && commonAncestorOf(repository, path);
    return ancestor && mergeVersions(repository, mine, alike(versionOf(ancestor)), other);
  };
  const after = Buffer.compare(mine, other) === 0 ? mine : merged();
  return after && { edit: { path, before, after }, ids: [ours.conf.id, theirs.conf.id] };
}
