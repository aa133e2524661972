// Results as text for people.

export { count, shellWord } from "../diagnostics/index.js";
export { type DiffStyle, formatDiff as diff, visible } from "../diff/index.js";
export { explanationJson, formatExplanation as explanation, formatMatrix as matrix } from "../explain/index.js";
export {
  faultDiagnostics as faults,
  fixCommand,
  fixCommand as mendCommand,
  formatVerdict as verdict,
  optionFlags,
} from "../release/index.js";
export { shown as path } from "../store/index.js";
