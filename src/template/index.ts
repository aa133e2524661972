export * from "./builtins/index.js";
export * from "./callable.js";
export * from "./contract.js";
export { createEngine, defaultSyntax } from "./engine.js";
export { startsBlock, underLead } from "./margin.js";
export { leavesOf } from "./runtime/realign.js";
export { notesOf } from "./site.js";
export * from "./special-values.js";
export * from "./trace.js";
