// Results as text for people.

export { count, shellWord } from "../diagnostics/index.js";
export {
  type DiffStyle,
  faultDiagnostics as faults,
  formatDiff as diff,
  formatExplanation as explanation,
  formatMatrix as matrix,
  formatVerdict as verdict,
  mendCommand,
  optionFlags,
  visible,
} from "../review/index.js";
export { shown as path } from "../store/index.js";
