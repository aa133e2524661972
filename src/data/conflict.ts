import { fail, type Locator } from "../diagnostics/index.js";

const MARKERS = [/^<{7}(?: .*)?$/gm, /^={7}$/gm, /^>{7}(?: .*)?$/gm];
const RAW = /\{%[-+]?\s*raw\s*-?%\}[\s\S]*?(?:\{%[-+]?\s*endraw\s*[-+]?%\}|$)/g;

/** The offset of the first merge conflict that git has left in a text. What is in `{% raw %}` is meant. */
export function conflictIn(whole: string): number | undefined {
  if (!whole.includes("<<<<<<<")) return undefined;
  const text = whole.replace(RAW, (raw) => " ".repeat(raw.length));
  let [start, at] = [-1, 0];
  for (const marker of MARKERS) {
    marker.lastIndex = at;
    const found = marker.exec(text);
    if (!found) return undefined;
    if (start < 0) start = found.index;
    at = found.index;
  }
  return start;
}

export function refuseConflict(text: string, locator: Locator): void {
  const at = conflictIn(text);
  if (at === undefined) return;
  fail("this is a merge conflict that was never resolved", {
    place: locator.place(at),
    hint: "keep the right lines and remove the markers; a template that should print them needs `{% raw %}`",
  });
}
