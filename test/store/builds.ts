/** A build in memory. A text that starts with `#!` is executable. */
export function buildOf(files, id = "uat/1", inputs = {}) {
  const entries = Object.entries(files).map(([path, text]) => [
    path,
    { bytes: Buffer.from(text), executable: text.startsWith("#!") },
  ]);
  return { id, files: new Map(entries), inputs: { set: [], values: [], getenv: [], ...inputs }, warnings: [] };
}
