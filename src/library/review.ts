// What review takes beyond `diff` and `check`.

export type { Cause, SourceEdit } from "../diff/causes.js";
export { diffBetween } from "../diff/index.js";
export {
  type Condition,
  type Explanation,
  explain,
  explainLine,
  type LineExplanation,
  type Matrix,
  matrix,
  pageDetails,
  type ReviewOptions,
  type StoredOutput,
  storedOutput,
  withCauses,
} from "../explain/index.js";
