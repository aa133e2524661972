import type { SourceEdit } from "../../diff/causes.js";
import { distinct, groupBy } from "../../diff/group.js";
import type { Project } from "../../project/index.js";
import type { Overlays } from "../../values/index.js";
import { isCode } from "./code-edits.js";
import type { EditedFile } from "./edited-file.js";
import { type EditedSources, editedSources, NO_EDITS } from "./edited-sources.js";
import { Variant } from "./variant.js";

/** How some comparisons were made. */
export interface ReviewOptions {
  /** The commit that they are against. */
  readonly git?: string | undefined;
  readonly overlays?: Overlays | undefined;
}

/** The edits since a commit, and every version of the project that lies between. With no commit there are none. */
export class History {
  /** Those that can be undone. */
  readonly edits: readonly SourceEdit[];
  readonly editedCode: readonly EditedFile[];
  private readonly sources: EditedSources;

  constructor(
    readonly project: Project,
    private readonly options: ReviewOptions,
  ) {
    const { files, links } = options.git === undefined ? NO_EDITS : editedSources(project, options.git);
    const byKind = groupBy(files, ({ path }) => isCode(project, path));
    this.editedCode = byKind.get(true) ?? [];
    this.sources = { files: byKind.get(false) ?? [], links: links.filter(({ file }) => !isCode(project, file)) };
    this.edits = distinct([...this.sources.files.flatMap(({ edits }) => edits), ...this.sources.links]);
  }

  /** The project with only these of the edits. */
  version(isMade: (edit: SourceEdit) => boolean): Promise<Variant> {
    return Variant.open(this.project, this.sources, isMade, this.options.overlays);
  }

  /** The edits that touch nothing but this key of a conf. */
  editsTo(key: "number" | "_pin"): SourceEdit[] {
    const pattern = new RegExp(`^(?:${key}|\\s*"${key}"):[^,]*,?$`);
    const files = new Set(this.project.confFiles);
    return this.edits.filter(
      ({ file, line, before, after }) =>
        files.has(file) && line && [...before, ...after].every((text) => pattern.test(text)),
    );
  }
}
