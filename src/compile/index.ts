export * from "./api.js";
export type * from "./build.js";
export type { Compilation } from "./compilation.js";
export * from "./compiler.js";
export { convert } from "./data-files.js";
export type { Question } from "./forms.js";
export { namesAt } from "./job.js";
export { pieceAt, type TracedPiece } from "./maker.js";
export * from "./render.js";
