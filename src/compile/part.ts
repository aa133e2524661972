import { bare, DEFAULT_RULES, toText, type Value } from "../data/index.js";
import { fail } from "../diagnostics/index.js";
import { matchesAny } from "./globs.js";
import type { FolderContext } from "./job.js";
import type { Output } from "./output-renderer.js";

/** A part of a build. It is cut from the whole, so its files are the same as there. */
export interface Part {
  /** Globs of outputs, of which one must match. */
  readonly only?: readonly string[] | undefined;
  /** `key=value`, or `key` for any value. An output's entry must have each key, with one of the values given for it. */
  readonly tags?: readonly string[] | undefined;
}

export function cutPart(outputs: readonly Output[], { only = [], tags = [] }: Part): readonly Output[] {
  if (only.length === 0 && tags.length === 0) return outputs;
  const wanted = new Map<string, (string | undefined)[]>();
  for (const tag of tags) {
    const [, key = "", value] = /^:?([^=]*)(?:=(.*))?$/s.exec(tag) ?? [];
    wanted.set(key, [...(wanted.get(key) ?? []), value]);
  }
  const isTagged = ({ jobs }: Output): boolean =>
    jobs.some(({ context }) => [...wanted].every(([key, values]) => hasValue(tagOf(context.entries, key), values)));
  return outputs.filter(
    (output) => (only.length === 0 || matchesAny(only, output.path)) && (tags.length === 0 || isTagged(output)),
  );
}

/** The innermost entry that has the tag decides. Each entry has its `name` and `type` as tags too. */
function tagOf(entries: FolderContext["entries"], key: string): Value | undefined {
  const tagged = entries.findLast(({ tags }) => tags.has(key));
  if (tagged) return tagged.tags.get(key);
  return entries.length > 0 && (key === "name" || key === "type") ? entries.map((entry) => entry[key]) : undefined;
}

function hasValue(tag: Value | undefined, values: readonly (string | undefined)[]): boolean {
  if (tag === undefined) return false;
  const inner = bare(tag);
  const texts = (Array.isArray(inner) ? inner : [tag]).map((item) => toText(item, DEFAULT_RULES));
  return values.some((value) => value === undefined || texts.includes(value));
}

export function refuseEmptyPart({ only = [], tags = [] }: Part): void {
  const asked = [...only.map((glob) => `--only ${glob}`), ...tags.map((tag) => `--tag ${tag}`)];
  if (asked.length > 0) fail(`no output matches \`${asked.join(" ")}\``);
}
