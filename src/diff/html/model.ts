// The data in a review page: all that agc and the page's script have in common. What repeats is stored once, in the
// tables `texts`, `blocks` and `notes`, and is named by its index there.

export interface PageData {
  readonly title: string;
  readonly subtitle: string;
  readonly warnings: readonly string[];
  readonly environments: readonly PageEnvironment[];
  readonly causes: readonly PageCause[];
  readonly outputs: readonly PageOutput[];
  readonly changes: readonly PageChange[];
  readonly values: readonly PageValue[];
  readonly matrix?: PageMatrix | undefined;
  readonly texts: readonly Marked[];
  readonly blocks: readonly Block[];
  readonly notes: readonly StoredNote[];
}

/** A text in stretches, of which every second one is marked as changed. */
export type Marked = readonly string[];

export interface Named {
  readonly name: string;
  /** `prod` for `prod-eu`. */
  readonly family: string;
  readonly labels: readonly string[];
  readonly isProduction: boolean;
}

export interface PageEnvironment extends Named {
  /** Both sides in words. */
  readonly sides: string;
  /** `pinned`, `environment removed`. */
  readonly event?: string | undefined;
  readonly files: number;
}

export interface PageCause {
  /** None for what was not traced. */
  readonly address?: string | undefined;
  readonly summary: string;
  /** In place of the summary, where the edit is one short line. A side that has no line is empty. */
  readonly words?: readonly [before: Marked, after: Marked] | undefined;
  /** The whole edit, each line after its `-` or `+`. */
  readonly lines: readonly string[];
}

/** One changed file of one environment. */
export interface PageOutput {
  readonly environment: number;
  readonly path: string;
  readonly causes: readonly number[];
  readonly blocks: readonly number[];
  /** The notes that explain a line, by `-` or `+` and its number. */
  readonly why: Readonly<Record<string, readonly number[]>>;
}

/** A change that some outputs have in common. */
export interface PageChange {
  readonly remarks: readonly string[];
  readonly added: number;
  readonly removed: number;
  /** In place of lines: for a binary file, or one that was compared as data. */
  readonly summary: readonly string[];
  readonly copies: readonly Copy[];
}

/** Where one output has a change. */
export interface Copy {
  readonly output: number;
  /** Which of the output's `edit` blocks it is, counted among those. */
  readonly edits: readonly number[];
}

/** A stretch of a file. */
export type Block =
  | { readonly kind: "same"; readonly lines: readonly number[] }
  | { readonly kind: "edit"; readonly before: readonly number[]; readonly after: readonly number[] }
  /** Unchanged, and so far from any change that the page has only its length. */
  | { readonly kind: "far"; readonly length: number };

export interface PageValue {
  readonly path: string;
  readonly kind: string;
  readonly before?: Marked | undefined;
  readonly after?: Marked | undefined;
  /** In place of those, for a long text. */
  readonly lines?: readonly string[] | undefined;
  readonly outputs: readonly number[];
}

export interface PageMatrix {
  readonly environments: readonly Named[];
  /** A cell is a text, or null where the value is not set. */
  readonly rows: readonly { readonly path: string; readonly cells: readonly (number | null)[] }[];
}

/** One line of an explanation: `reads port = 80`, `set at web/module.yaml:3  port: 80`. */
export interface Note<Below = unknown> {
  readonly lead: string;
  readonly name?: string | undefined;
  readonly value?: string | undefined;
  readonly address?: string | undefined;
  readonly text?: string | undefined;
  readonly remark?: string | undefined;
  /** The line is one of the causes. */
  readonly edited?: boolean | undefined;
  readonly below: readonly Below[];
}

export interface NoteTree extends Note<NoteTree> {}
export type StoredNote = Note<number>;
