import { formatOfName } from "./data/formats.js";
import type { Job } from "./job.js";

/** A key at the margin, the brace that opens a whole document, or the marker between two. */
const AT_MARGIN = /^(?:(---)(?=\s|$)|\{|[^\s#-][^:\n]*(?=:(?:\s|$)))/gm;
const FIRST_LINE = /^[ \t]*[^\s#].*/m;

/**
 * Which of the texts that `:out` joins need a `---` before them. YAML texts may be documents, or parts of one map or
 * list. They are documents if data templates wrote them, or if one map would have a key twice.
 */
export function documentStarts(jobs: readonly Job[], texts: readonly string[]): boolean[] {
  const isYaml = jobs.length > 1 && formatOfName((jobs[0] as Job).path) === "yaml";
  if (!isYaml || !(jobs.some(({ data }) => data) || repeatKeys(texts))) return [];
  let isOpen = false;
  return texts.map((text, index) => {
    const first = FIRST_LINE.exec(text)?.[0];
    if (first === undefined) return false;
    const starts = isOpen && !first.startsWith("---") && (jobs[index]?.data === true || /^[^\s-]/.test(first));
    isOpen = !/(?:^|\n)---\s*$/.test(text);
    return starts;
  });
}

function repeatKeys(texts: readonly string[]): boolean {
  const owners = new Map<string, number>();
  return texts.some((text, index) => {
    for (const [key, marker] of text.matchAll(AT_MARGIN)) {
      if (marker) owners.clear();
      else if (key !== "<<" && (owners.get(key) ?? index) !== index) return true;
      else owners.set(key, index);
    }
    return false;
  });
}

/** Joined texts never share a line. */
export function joinTexts(jobs: readonly Job[], texts: readonly string[]): string {
  const starts = documentStarts(jobs, texts);
  return texts
    .map((text, index) => {
      const isOpen = index < texts.length - 1 && text !== "" && !text.endsWith("\n");
      return `${starts[index] ? "---\n" : ""}${text}${isOpen ? "\n" : ""}`;
    })
    .join("");
}
