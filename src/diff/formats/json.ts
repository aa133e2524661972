import type { BuildFile } from "../../compile/index.js";
import { addressOf, type Cause, describeEdit } from "../causes.js";
import type { Comparison, FileChange } from "../comparison.js";
import { countLines, hunksOf, unifiedLines } from "../lines.js";
import { decodeLine } from "../visible.js";

/** A list with an object for each comparison. `stat` leaves out the content of the changes. */
export function formatJson(comparisons: readonly Comparison[], stat: boolean): string {
  const data = comparisons.map(({ before, after, older, changes, causes }) => ({
    before,
    after,
    older,
    causes: causes?.map(causeData),
    files: changes.map((change) => ({ ...facts(change), ...(stat ? {} : content(change)) })),
  }));
  return `${JSON.stringify(data, null, 2)}\n`;
}

function causeData({ edit, notTraced, outputs }: Cause): object {
  if (!edit) return { source: null, notTraced, outputs };
  const { starts: _, ...facts } = edit;
  return { source: addressOf(edit), summary: describeEdit(edit, String), ...facts, outputs };
}

function facts({ path, status, before, after, lines, foreign }: FileChange): object {
  const side = (file?: BuildFile) => (file ? { size: file.bytes.length, executable: file.executable } : null);
  const { added, removed } = countLines(lines?.edits ?? []);
  return { path, status, foreign, binary: !lines, before: side(before), after: side(after), added, removed };
}

function content({ lines, values }: FileChange): object {
  if (values) return { values };
  const unified = lines ? unifiedLines(hunksOf(lines)) : [];
  return { diff: unified.map((line) => `${decodeLine(line)}\n`).join("") };
}
