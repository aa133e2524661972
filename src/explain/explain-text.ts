import { bare, type Value, writeJson, writeYaml } from "../data/index.js";
import { fileAndLine, type Paint, type Place, printable } from "../diagnostics/index.js";
import type { Explanation } from "./explainer.js";
import type { Condition, LineExplanation } from "./output-explainer.js";

const WIDEST = 100;
export const OTHERS = {
  missing: "(not set)",
  file: "(a file)",
  output: "(another output)",
  variable: "(an environment variable)",
};

export function formatExplanation(explanation: Explanation | LineExplanation, paint: Paint): string {
  const lines = "output" in explanation ? lineLines(explanation, paint) : valueLines(explanation, "", paint, Infinity);
  return `${lines.map((line) => line.trimEnd()).join("\n")}\n`;
}

function lineLines({ output, source, via, madeFor, conditions, reads }: LineExplanation, paint: Paint): string[] {
  return [
    quoted(output, paint),
    `  comes from ${quoted(source, paint)}`,
    ...(madeFor ? [`  made for ${quoted(madeFor, paint)}`] : []),
    ...readLines(reads, paint),
    ...via.map((place) => `  reached from ${quoted(place, paint)}`),
    ...conditions.flatMap((condition) =>
      indented([`${leadOf(condition)} ${quoted(condition.place, paint)}`, ...readLines(condition.reads, paint)]),
    ),
  ];
}

export function leadOf({ held, turn }: Condition): string {
  if (turn !== undefined) return `in turn ${turn} of`;
  return held ? "let through by" : "in the else of";
}

function readLines(reads: readonly Explanation[], paint: Paint): string[] {
  return reads.flatMap((read) => indented(valueLines(read, "reads ", paint)));
}

function valueLines(explanation: Explanation, lead: string, paint: Paint, widest = WIDEST): string[] {
  const { path, value, other, place, candidates, reads, parts } = explanation;
  const name = paint("bold", printable(path));
  if (other) return [`${lead}${name} ${OTHERS[other]}`];
  const isListed = isListedWhole(explanation);
  return [
    isListed ? lead + name : `${lead}${name} = ${paint("green", cut(oneLine(value), widest))}`,
    ...(place && (!isListed || candidates.length + reads.length > 0) ? [`  set at ${quoted(place, paint)}`] : []),
    ...candidates.map(
      (other) => `  not by ${quoted(other.place, paint)}  ${paint("yellow", `(${printable(other.reason)})`)}`,
    ),
    ...readLines(reads, paint),
    ...parts.flatMap((part) => indented(valueLines(part, "", paint))),
  ];
}

/** Whether its parts say all that there is to say of a map or list. */
export function isListedWhole({ value, parts }: Explanation): boolean {
  const inner = bare(value);
  return parts.length > 0 && parts.length === (inner instanceof Map ? inner.size : (inner as Value[]).length);
}

export function oneLine(value: Value): string {
  const inner = bare(value);
  return Array.isArray(inner) || inner instanceof Map
    ? writeJson(value, { nonFinite: true })
    : writeYaml(value, { finalNewline: false });
}

function quoted(place: Place, paint: Paint): string {
  const address = paint("cyan", printable(fileAndLine(place)));
  return place.text?.trim() ? `${address}  ${paint("dim", cut(place.text.trim(), WIDEST))}` : address;
}

function cut(text: string, widest: number): string {
  return printable(text.length > widest ? `${text.slice(0, widest - 1)}…` : text);
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
