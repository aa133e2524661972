/** What filters that opt in to agc's own values are written with. */
export * from "./builtins/arguments.js";
export { keyIn, setKey } from "./builtins/containers.js";
export { jsonOptions } from "./builtins/escape-filters.js";
export { Sequence } from "./builtins/iterables.js";
export { findMethod } from "./builtins/methods.js";
export { ValueSet } from "./builtins/ordering.js";
export { disguised } from "./builtins/secrets.js";
export { joinTexts, repeat, SPACE, splitLines, strip, WORD } from "./builtins/strings.js";
export * from "./callable.js";
export { Undefined } from "./special-values.js";
