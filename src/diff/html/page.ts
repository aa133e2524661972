import { createHash } from "node:crypto";
import type { Comparison } from "../comparison.js";
import { type PageDetails, pageData } from "./page-data.js";

/** One page that needs no network. The project's text is in it only as JSON, from which its script makes text nodes. */
export function formatHtml(all: readonly Comparison[], details?: PageDetails): string {
  // The bundler makes this file from browser/.
  const { script, style } = require("./review-page.cjs") as { script: string; style: string };
  const only = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = [
    "default-src 'none'",
    `script-src ${only(script)}`,
    `style-src ${only(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const data = JSON.stringify(pageData(all, details)).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>agc review</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript. If a site shows it without, download it and open the file.</noscript>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
