export * from "./api.js";
export type * from "./build.js";
export { cellAt, ENTRIES_KEY, entryValues } from "./entry-paths.js";
export type { EnvironmentCompiler } from "./environment-compiler.js";
export type { Question } from "./forms.js";
export { matchesAny } from "./globs.js";
export { namesAt } from "./job.js";
export * from "./project-compiler.js";
export type { TracedPiece } from "./trace.js";
