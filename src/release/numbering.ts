import { Source } from "../diagnostics/index.js";
import { planConfKeys } from "../edit/conf-keys.js";
import { editedProject, planText, type SourceEdit, spliced } from "../edit/plan.js";
import { SourceEditor } from "../edit/source-editor.js";
import { type Conf, type Project, readConf } from "../project/index.js";

/** A conf as some commit, or one side of a merge, has it. */
export interface ConfVersion {
  readonly conf: Conf;
  readonly text: string;
}

/** The keys that change when a conf takes a new number. */
const NUMBERING_KEYS = ["number", "updated"];

/** The conf in `file`, a path from the root, after some edits. */
export function confAfter(project: Project, edits: readonly SourceEdit[], file: string): ConfVersion {
  const edited = editedProject(project, edits);
  const conf = readConf(edited, project.confFiles.includes(file) ? file : project.sources.absolute(file));
  return { conf, text: edited.sources.text(file).text };
}

/** The edit that gives a conf the `number` and `updated` of another version of it, written as they are there. */
export function numberedAs(project: Project, { conf, text }: ConfVersion, model: ConfVersion): SourceEdit {
  const { file } = conf;
  const [editor, other] = [
    SourceEditor.plain(new Source(file, text)),
    SourceEditor.plain(new Source(model.conf.file, model.text)),
  ];
  const splices = NUMBERING_KEYS.flatMap((key) => {
    const [own, wanted] = [editor.top(key), other.top(key)];
    return own && wanted && editor.json === other.json ? { at: own.at, end: own.end, text: other.slice(wanted) } : [];
  });
  const edit = planText(project, file, spliced(text, splices));
  const { number } = model.conf;
  return confAfter(project, [edit], file).conf.number === number
    ? edit
    : planConfKeys(project, file, { number }, { text });
}
