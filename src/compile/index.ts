export * from "./api.js";
export type * from "./build.js";
export type { Compilation } from "./compilation.js";
export * from "./compiler.js";
export { cellAt, ENTRIES_KEY, entryValues } from "./entry-paths.js";
export type { Question } from "./forms.js";
export { matchesAny } from "./globs.js";
export { namesAt } from "./job.js";
export { pieceAt, type TracedPiece } from "./maker.js";
