import type * as Diff from "diff";
import { decode } from "../data/index.js";
import type { Paint } from "../diagnostics/index.js";
import type { SourceEdit } from "./plan.js";

/** An edit for people to read: the lines that go and come, under the file and line of each stretch. */
export function formatEdit(
  { path, before = new Uint8Array(), after }: SourceEdit,
  paint: Paint = (_, text) => text,
): string {
  const { structuredPatch }: typeof Diff = require("diff");
  const [old, changed] = [before, after].map(
    (bytes) => `${decode(path, bytes).text.replace(/\r\n?/g, "\n").replace(/\n$/, "")}\n`,
  );
  const { hunks } = structuredPatch(path, path, before.length > 0 ? (old as string) : "", changed as string, "", "", {
    context: 0,
  });
  // What follows `!secret` may be a secret that someone forgot to encrypt.
  const shown = (line: string): string => line.replace(/(?<=!secret\s).+/, "…").replace(/[^\P{Cc}\t]/gu, "\ufffd");
  return hunks
    .flatMap(({ newStart, lines }) => [
      paint("bold", `${path}:${newStart}`),
      ...lines.map((line) => paint(line.startsWith("+") ? "green" : "red", shown(line))),
    ])
    .map((line) => `${line}\n`)
    .join("");
}
