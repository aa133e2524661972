export * from "./error.js";
export * from "./format.js";
export * from "./limits.js";
export * from "./problems.js";
export * from "./short-lived.js";
export * from "./source.js";
export * from "./suggest.js";
export * from "./words.js";
