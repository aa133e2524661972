// What review takes beyond `diff` and `check`.

export { diffBetween } from "../diff/index.js";
export {
  type Explanation,
  explain,
  explainLine,
  type LineExplanation,
  type Matrix,
  matrix,
} from "../explain/index.js";
