import { jsonKey, type Value } from "../data/index.js";
import { fail } from "../diagnostics/index.js";

/** The way to a value: a number is `[0]`, and text is any other key. */
export type Path = readonly (string | number)[];

const QUOTED = String.raw`"((?:[^"\\]|\\.)*)"|'([^']*)'`;
const DOTTED = new RegExp(String.raw`(?:${QUOTED})(?=[.[=]|$)|((?!["'])(?:[^.[\]=\\]|\\.)+)`, "sy");
const BRACKETED = new RegExp(String.raw`\[(?:${QUOTED}|(-?(?:0|[1-9]\d{0,14})))\]`, "sy");

/** Reads `cfn.tags[0]["a.b"]` or `notes."a.b"` from the start of a text, and gives what follows it too. */
export function readPath(text: string): { path: Path; rest: string } {
  const path: (string | number)[] = [];
  let at = 0;
  while (at === 0 || text[at] === "." || text[at] === "[") {
    const pattern = text[at] === "[" ? BRACKETED : DOTTED;
    pattern.lastIndex = pattern === DOTTED && at > 0 ? at + 1 : at;
    const [step, double, single, unquoted] = pattern.exec(text) ?? [];
    if (step === undefined) break;
    const isIndex = pattern === BRACKETED && unquoted !== undefined;
    path.push(isIndex ? Number(unquoted) : (single ?? (double ?? unquoted ?? "").replace(/\\(.)/gs, "$1")));
    at = pattern.lastIndex;
  }
  return { path, rest: text.slice(at) };
}

export function parsePath(text: string): Path {
  const { path, rest } = readPath(text);
  if (path.length === 0 || rest !== "") {
    fail(`\`${text}\` is not a path`, { hint: 'write it as `project.db.host`, `cfn.tags[0]` or `web.labels["a.b"]`' });
  }
  return path;
}

/** The text that `parsePath` reads as this path. */
export function pathText(path: readonly Value[]): string {
  return path.map(stepText).join("").replace(/^\./, "");
}

export function stepText(step: Value): string {
  if (typeof step === "number") return `[${step}]`;
  const key = jsonKey(step);
  return /^[^.[\]=\\\s"']+$/.test(key) ? `.${key}` : `["${key.replace(/["\\]/g, "\\$&")}"]`;
}
