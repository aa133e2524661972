export * from "./builtins/index.js";
export * from "./callable.js";
export * from "./contract.js";
export { createEngine, defaultSyntax } from "./engine.js";
export * from "./special-values.js";
