export type { Comparison, FileChange } from "./comparison.js";
export type { ValueChange } from "./data/changes.js";
export { type DiffOptions, diff, diffBetween } from "./diff.js";
export { type DiffStyle, formatDiff } from "./formats/diff.js";
export { visible } from "./visible.js";
