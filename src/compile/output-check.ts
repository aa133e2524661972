import { conflictIn } from "../data/index.js";
import { AgcError, type Diagnostic, Source, type Warn } from "../diagnostics/index.js";
import { type PrintWatch, readBack } from "../validate/read-back/index.js";
import { checkFor } from "../validate/syntax.js";
import type { Resolver } from "../values/index.js";
import { matchesAny } from "./globs.js";
import type { OutputTrace } from "./trace.js";

const HINT =
  "`jsonify`, `yamlify` and `xml_escape` write any value safely; `validate.exclude` in the settings lets a file through";

/** How an output was made. */
export interface Making {
  /** It stands in where no line can be named. */
  readonly source: string;
  readonly watch: PrintWatch | undefined;
  trace(): OutputTrace;
}

/** Fails unless an output parses, and warns of values that do not read back, at the lines of its template. */
export function checkOutput(resolver: Resolver, output: Source, { source, watch, trace: traced }: Making): void {
  const { settings } = resolver.workspace.project;
  const check = checkFor(output.name);
  const excluded = typeof settings.validate === "object" ? (settings.validate.exclude ?? []) : [];
  if (!check || matchesAny(excluded, output.name)) return;
  let trace: OutputTrace | undefined;
  const inSource = (one: Diagnostic): Diagnostic => {
    trace ??= traced();
    return {
      ...one,
      message: `\`${output.name}\` comes out as ${one.message}`,
      place: trace.at(trace.offsetOf(one.place ?? {}))?.place ?? { file: source },
      notes: [{ message: "in the output at", place: one.place }],
      hint: one.hint ?? HINT,
    };
  };
  try {
    check(output, (message, details) => resolver.problems.add(inSource({ severity: "warning", message, ...details })));
  } catch (error) {
    throw error instanceof AgcError ? error.map(inSource) : error;
  }
  if (watch?.doubts(output.text)) readBack(watch.format, (trace ?? traced()).pieces, resolver.warn);
}

/** The copies in which there is nothing to warn of. They are the same in every environment. */
const CLEAN = new WeakSet<Uint8Array>();

/** A copy may hold anything, but git's conflict markers are seldom meant. */
export function checkCopy(name: string, bytes: Uint8Array, warn: Warn): void {
  if (CLEAN.has(bytes)) return;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const source = buffer.includes("<<<<<<<") && !buffer.includes(0) ? new Source(name, buffer.toString()) : undefined;
  const at = source && conflictIn(source.text);
  if (at === undefined) CLEAN.add(bytes);
  else
    warn("this looks like a merge conflict that was never resolved, and is copied as it is", {
      place: source?.place(at),
    });
}
