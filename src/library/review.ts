// What review takes beyond `diff` and `check`.

export { diffBetween } from "../diff/index.js";
export {
  type Condition,
  type Explanation,
  explain,
  explainLine,
  type LineExplanation,
  type Matrix,
  matrix,
  type StoredOutput,
  storedOutput,
} from "../explain/index.js";
