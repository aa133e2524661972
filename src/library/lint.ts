// What a project has and no environment needs.

export type { Finding, FindingId } from "../explain/lint/finding.js";
export { fixLint as fix, type LintFix, type LintOptions, lint as find } from "../explain/lint/lint.js";
export { findingDiagnostic as diagnostic, formatFindings as format } from "../explain/lint/text.js";
