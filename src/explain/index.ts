export { explain, explainLine } from "./explain.js";
export { explanationJson } from "./explain-json.js";
export { formatExplanation } from "./explain-text.js";
export type { Explanation } from "./explainer.js";
export { type Matrix, matrix } from "./matrix.js";
export { formatMatrix } from "./matrix-text.js";
export type { Condition, LineExplanation } from "./output-explainer.js";
export { type StoredOutput, storedOutput } from "./stored-output.js";
