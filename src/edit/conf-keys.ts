import { fail, Source } from "../diagnostics/index.js";
import { confPairs, type Project } from "../project/index.js";
import type { Written } from "./outline.js";
import { editedProject, planText, type SourceEdit, type Splice } from "./plan.js";
import { SourceEditor } from "./source-editor.js";
import { timeLike } from "./timestamp.js";

export interface ConfEditOptions {
  /** The text to start from, if not the file's: with the conflicts of a merge settled, say. */
  readonly text?: string | undefined;
  /** The time for an `updated` key. Without it that key stays. */
  readonly now?: Date | undefined;
}

/**
 * The edit that gives top-level keys of a conf these numbers or words, and removes those that are `undefined`. A
 * value keeps its quotes, and a new key goes after `number`.
 */
export function planConfKeys(
  project: Project,
  file: string,
  keys: Readonly<Record<string, string | undefined>>,
  { text = project.sources.text(file).text, now }: ConfEditOptions = {},
): SourceEdit {
  let editor = SourceEditor.plain(new Source(file, text));
  for (const [key, value] of Object.entries(keys)) editor = editor.after(keySplices(editor, key, value));
  const updated = editor.top("updated")?.value;
  if (now && updated && ["blank", "plain", "quoted"].includes(updated.kind)) {
    editor = editor.after(rewrite(editor, updated, timeLike(editor.slice(updated).replace(/^["']|["']$/g, ""), now)));
  }
  const edit = planText(project, file, editor.text);
  const pairs = confPairs(editedProject(project, [edit]), file);
  for (const [key, value] of Object.entries(keys)) {
    const pair = pairs.findLast((one) => one.key.text === key);
    if ((pair?.value.kind === "scalar" ? pair.value.text : pair) === value) continue;
    fail(`\`${key}\` cannot be changed in this file`, { place: { file }, hint: "edit it by hand" });
  }
  return edit;
}

function keySplices(editor: SourceEditor, key: string, value: string | undefined): Splice[] {
  const pair = editor.top(key);
  if (value === undefined) return pair ? editor.remove(pair) : [];
  if (pair) return rewrite(editor, pair.value, value);
  const number = editor.top("number");
  const entry = [editor.json ? `"${key}"` : key, spelled(editor, value, "")] as const;
  return [number ? editor.addAfter(number, ...entry) : editor.add(undefined, ...entry)];
}

function rewrite(editor: SourceEditor, old: Written, value: string): Splice[] {
  const text = spelled(editor, value, old.kind === "quoted" ? editor.text.charAt(old.at) : "");
  return old.kind === "plain" || old.kind === "quoted"
    ? [{ at: old.at, end: old.end, text }]
    : editor.replace(old, text);
}

function spelled({ json }: SourceEditor, value: string, quote: string): string {
  if (quote === "'") return `'${value.replaceAll("'", "''")}'`;
  const isBare = json ? /^(?:0|[1-9]\d*)$/.test(value) : /^\w(?:[\w.+/ -]|[:,](?=\d))*$/.test(value);
  return isBare && quote === "" ? value : JSON.stringify(value);
}
