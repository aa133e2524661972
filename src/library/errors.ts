// What helps to word and gather errors as agc does.

export {
  didYouMean,
  errorCode,
  fileAndLine,
  formatDiagnostic as format,
  messageOf,
  Problems,
} from "../diagnostics/index.js";
