import type { Project } from "../../project/index.js";
import { type Cell, opened } from "../../values/index.js";
import type { Written, WrittenPair } from "../outline.js";
import { SourceEditor } from "../source-editor.js";

/** Where a value is written. */
export interface Site {
  readonly editor: SourceEditor;
  /** None for an item of a list. */
  readonly pair: WrittenPair | undefined;
  readonly value: Written;
}

/** Finds values in the text of one state of the sources. */
export class Sites {
  private readonly editors = new Map<string, SourceEditor>();

  constructor(
    private readonly project: Project,
    /** Confs are no templates. */
    private readonly arePlain: boolean,
  ) {}

  editor(path: string): SourceEditor {
    const known = this.editors.get(path);
    if (known) return known;
    const source = this.project.sources.text(path);
    const editor = this.arePlain ? SourceEditor.plain(source) : SourceEditor.template(this.project, source);
    this.editors.set(path, editor);
    return editor;
  }

  /** None for what is only a part of an expression's result, or of what it pastes. */
  of(cell: Cell): Site | undefined {
    const { place, parent } = cell;
    if (!parent || place.line === undefined || parent.draft.origin === cell.draft.origin) return undefined;
    const editor = this.editor(place.file);
    if (opened(parent.draft).kind === "list") {
      const value = editor.outline.items.get(editor.offsetOf(place));
      return value && { editor, pair: undefined, value };
    }
    const pair = editor.pairAt(place);
    return pair && { editor, pair, value: pair.value };
  }

  /** Whether an expression or a statement has a part in a value, or in anything inside it. */
  isComputed(cell: Cell): boolean {
    const site = this.of(cell);
    return !site || site.editor.isComputed(site.value) || cell.all().some((part) => this.isComputed(part));
  }

  /** A scalar as it is written, if it stands on one line and needs nothing round it. */
  spelling(cell: Cell): string | undefined {
    const { editor, value } = this.of(cell) ?? {};
    if (!editor || !value || editor.json || value.tag || editor.isComputed(value)) return undefined;
    const text = editor.slice(value);
    return (value.kind === "plain" || value.kind === "quoted") && !/[\r\n]/.test(text) ? text : undefined;
  }
}
