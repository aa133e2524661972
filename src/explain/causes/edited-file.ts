import { extname } from "node:path";
import { DATA_EXTENSIONS } from "../../data/index.js";
import { Source } from "../../diagnostics/index.js";
import type { Span } from "../../diff/align.js";
import type { SourceEdit } from "../../diff/causes.js";
import { diffLines, type LineDiff } from "../../diff/lines.js";
import { decodeLine } from "../../diff/visible.js";
import type { SourceFile } from "../../project/sources.js";
import { applyEdits, type LineEdit, lineEdits } from "./line-edits.js";

/** A file with more edits than this was rewritten, or replaced by another version, and counts as one. */
const MOST_EDITS = 40;

/** A source that differs from that of the old commit, and can be had with any part of its edits made. */
export class EditedFile {
  readonly edits: readonly SourceEdit[];
  private readonly diff: LineDiff | undefined;
  private readonly parts = new Map<SourceEdit, LineEdit>();

  constructor(
    readonly path: string,
    private readonly before: SourceFile | undefined,
    private readonly after: SourceFile | undefined,
    /** The edit that is no line's: that of the whole file, its name, its executable bit or its folder. */
    private readonly whole: SourceEdit,
  ) {
    const { renamedFrom } = whole;
    const isText = before && after && !before.bytes.includes(0) && !after.bytes.includes(0);
    const diff = isText ? diffLines(before.bytes, after.bytes) : undefined;
    const parts =
      diff &&
      lineEdits(
        diff,
        DATA_EXTENSIONS.some((ending) => ending === extname(path)),
      );
    if (diff && parts && parts.length <= MOST_EDITS) {
      this.diff = diff;
      for (const part of parts) this.parts.set({ ...describe(path, diff, part), renamedFrom }, part);
    }
    const isWhole = !this.diff || renamedFrom !== undefined || before?.executable !== after?.executable;
    this.edits = [...(isWhole ? [this.whole] : []), ...this.parts.keys()];
  }

  /** What is at each of its paths with only these of its edits. */
  with(isMade: (edit: SourceEdit) => boolean): [path: string, file: SourceFile | undefined][] {
    const { path } = this;
    const { renamedFrom } = this.whole;
    const file = this.content(isMade);
    return renamedFrom === undefined || isMade(this.whole)
      ? [[path, file]]
      : [
          [path, undefined],
          [renamedFrom, file],
        ];
  }

  private content(isMade: (edit: SourceEdit) => boolean): SourceFile | undefined {
    const file = isMade(this.whole) ? this.after : this.before;
    if (!file || !this.diff) return file;
    const made = [...this.parts].filter(([edit]) => isMade(edit)).map(([, part]) => part);
    return { executable: file.executable, bytes: applyEdits(this.diff, made) };
  }

  /** Whether the old file had a text anywhere. */
  had(text: string): boolean {
    return this.before !== undefined && Buffer.from(this.before.bytes).includes(text);
  }
}

function describe(file: string, diff: LineDiff, [edit, origin]: LineEdit): SourceEdit {
  // A place shows a line as messages do, which is without what follows `!secret`.
  const shown = (lines: readonly string[], { start, end }: Span): string[] =>
    lines.slice(start, end).map((line) => new Source(file, decodeLine(line)).place(0).text ?? "");
  const [before, after] = [shown(diff.before, edit.before), shown(diff.after, edit.after)];
  const kind = origin ? "moved" : after.length === 0 ? "removed" : before.length === 0 ? "added" : "changed";
  const starts = { before: edit.before.start + 1, after: edit.after.start + 1 };
  return { file, kind, line: kind === "removed" ? starts.before : starts.after, starts, before, after };
}
