export { type Explanation, explain, explainLine, type LineExplanation } from "./explain.js";
export { formatExplanation } from "./explain-text.js";
