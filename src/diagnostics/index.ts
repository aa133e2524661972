export * from "./error.js";
export * from "./format.js";
export * from "./lifetime.js";
export * from "./limits.js";
export * from "./problems.js";
export * from "./source.js";
export * from "./suggest.js";
export * from "./words.js";
