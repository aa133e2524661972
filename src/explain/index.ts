export { explain, explainLine, type LineExplanation } from "./explain.js";
export { formatExplanation } from "./explain-text.js";
export type { Explanation } from "./explainer.js";
export { type Matrix, matrix } from "./matrix.js";
export { formatMatrix } from "./matrix-text.js";
