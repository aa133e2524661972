import { bare, type Value, writeJson, writeYaml } from "../data/index.js";
import { fileAndLine, type Paint, type Place, printable } from "../diagnostics/index.js";
import type { LineExplanation } from "./explain.js";
import type { Explanation } from "./explainer.js";

const WIDEST = 100;

export function formatExplanation(explanation: Explanation | LineExplanation, paint: Paint): string {
  const lines = "output" in explanation ? lineLines(explanation, paint) : valueLines(explanation, "", paint, Infinity);
  return `${lines.map((line) => line.trimEnd()).join("\n")}\n`;
}

function lineLines({ output, source, madeFor, reads }: LineExplanation, paint: Paint): string[] {
  return [
    quoted(output, paint),
    `  comes from ${quoted(source, paint)}`,
    ...(madeFor ? [`  made for ${quoted(madeFor, paint)}`] : []),
    ...reads.flatMap((read) => indented(valueLines(read, "reads ", paint))),
  ];
}

function valueLines(explanation: Explanation, lead: string, paint: Paint, widest = WIDEST): string[] {
  const { path, value, place, candidates, reads, parts } = explanation;
  const name = paint("bold", printable(path));
  return [
    parts.length > 0 ? lead + name : `${lead}${name} = ${paint("green", cut(oneLine(value), widest))}`,
    ...(place && (parts.length === 0 || candidates.length > 0) ? [`  set at ${quoted(place, paint)}`] : []),
    ...candidates.map(
      (other) => `  not by ${quoted(other.place, paint)}  ${paint("yellow", `(${printable(other.reason)})`)}`,
    ),
    ...reads.flatMap((read) => indented(valueLines(read, "reads ", paint))),
    ...parts.flatMap((part) => indented(valueLines(part, "", paint))),
  ];
}

function oneLine(value: Value): string {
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
