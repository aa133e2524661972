import type { Source } from "../diagnostics/index.js";

type Pair = readonly [open: string, close: string];

/** The settings that change how a template's text is read. */
export interface Syntax {
  readonly trimBlocks: boolean;
  readonly lstripBlocks: boolean;
  readonly keepTrailingNewline: boolean;
  /** In `{{ }}`, a backslash in a string literal is no escape. */
  readonly rawStrings?: boolean;
  /** The line end of the template's own text, over that of the rules. */
  readonly newlineSequence?: string | undefined;
  readonly delimiters: { readonly variable: Pair; readonly block: Pair; readonly comment: Pair };
}

/** A template's text, and how to read it. An engine compiles each of these objects at most once for each purpose. */
export interface TemplateFile {
  readonly source: Source;
  readonly syntax: Syntax;
  /** The offset at which the template starts, after any header. */
  readonly start: number;
  /** An output of this template ends in at least so many newlines. */
  readonly finalNewlines?: number;
}
