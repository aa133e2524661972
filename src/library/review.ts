// What review takes beyond `diff` and `check`.

export {
  diffBetween,
  type Explanation,
  explain,
  explainLine,
  type LineExplanation,
  type Matrix,
  matrix,
} from "../review/index.js";
