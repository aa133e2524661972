// The data in a review page: all that agc and the page's script have in common. What repeats is stored once, in the
// tables `texts`, `blocks` and `notes`, and is named by its index there.

export interface PageData {
  readonly title: string;
  readonly subtitle: string;
  readonly warnings: readonly string[];
  readonly environments: readonly PageEnvironment[];
  readonly causes: readonly PageCause[];
  readonly changes: readonly PageChange[];
  readonly values: readonly PageValue[];
  readonly matrix?: PageMatrix | undefined;
  readonly texts: readonly Marked[];
  readonly blocks: readonly Block[];
  readonly notes: readonly StoredNote[];
}

/** A text in stretches, of which every second one is marked as changed. */
export type Marked = readonly string[];

export interface PageEnvironment {
  readonly name: string;
  /** `prod` for `prod-eu`. */
  readonly family: string;
  readonly isProduction: boolean;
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
}

/** One output of one environment. */
export interface Location {
  readonly environment: number;
  readonly path: string;
  readonly causes: readonly number[];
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

/** The change as it is in one output, with that output's own line numbers and context. */
export interface Copy extends Location {
  readonly blocks: readonly number[];
  /** The notes that explain a line, by `-` or `+` and its number. */
  readonly why: Readonly<Record<string, readonly number[]>>;
}

/** A stretch of a file. */
export type Block =
  | { readonly kind: "same"; readonly lines: readonly number[] }
  | { readonly kind: "edit"; readonly before: readonly number[]; readonly after: readonly number[] }
  /** `far` is unchanged and far from any change. `other` is a change that other outputs share, and so is listed apart. */
  | { readonly kind: "far" | "other"; readonly before: number; readonly after: number };

export interface PageValue {
  readonly path: string;
  readonly kind: string;
  readonly before?: Marked | undefined;
  readonly after?: Marked | undefined;
  /** In place of those, for a long text. */
  readonly lines?: readonly string[] | undefined;
  readonly places: readonly Location[];
}

export interface PageMatrix {
  readonly environments: readonly Pick<PageEnvironment, "name" | "family" | "isProduction">[];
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
