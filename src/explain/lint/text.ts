import { type Diagnostic, formatDiagnostic, NO_PAINT } from "../../diagnostics/index.js";
import type { Finding } from "./finding.js";

export function findingDiagnostic({ id, message, place }: Finding): Diagnostic {
  return { severity: "warning", message: `${message} [${id}]`, place };
}

export function formatFindings(
  findings: readonly Finding[],
  format: "text" | "json" = "text",
  paint = NO_PAINT,
): string {
  if (format === "text") return findings.map((finding) => formatDiagnostic(findingDiagnostic(finding), paint)).join("");
  const rows = findings.map(({ id, message, place: { file, line = null, column = null } }) => ({
    id,
    file,
    line,
    column,
    message,
  }));
  return `${JSON.stringify(rows, null, 2)}\n`;
}
