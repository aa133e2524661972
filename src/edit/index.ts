export { type ConfEditOptions, planConfKeys } from "./conf-keys.js";
export { next, nextOfAll, numberAfter } from "./next.js";
export type { Written, WrittenPair } from "./outline.js";
export { applyEdits, editedProject, planText, type SourceEdit, type Splice, spliced } from "./plan.js";
export { rekey } from "./rekey.js";
export { SourceEditor } from "./source-editor.js";
