import { encodeLike, isBlank, isJsonFile, type Pair, pairsOf } from "../data/index.js";
import { fail } from "../diagnostics/index.js";
import { type Conf, confDocuments, type Project, readConf } from "../project/index.js";
import { replaceFile } from "../store/replace-file.js";
import { timeLike } from "./timestamp.js";

interface Edit {
  readonly at: number;
  readonly old: string;
  readonly text: string;
}

/** Adds one to a conf's `number`, and gives the conf as it then is. */
export function next(project: Project, conf: Conf, now = new Date()): Conf {
  return planNext(project, conf, now)();
}

/** Fails if the conf cannot be moved on. Otherwise it gives the function that does so. */
export function planNext(project: Project, { file }: Conf, now: Date): () => Conf {
  const { sources, rules } = project;
  const source = sources.text(file);
  const pairs = confDocuments(project, file).flatMap((node) =>
    node.kind === "map" ? pairsOf(node, { rules, locator: source }) : [],
  );
  const [number, updated] = ["number", "updated"].map((name) => pairs.findLast(({ key }) => key.text === name));

  const written = number && writtenValue(source.text, number);
  if (!written || !/^[-+]?\d+$/.test(written.old)) {
    fail("`number` is not written as an integer, so one cannot be added to it", {
      place: source.place(number?.key.at ?? 0),
      hint: "set the next number by hand",
    });
  }
  const edits = [{ ...written, text: plusOne(written.old) }, ...timeEdits(source.text, updated, isJsonFile(file), now)];
  const text = edits
    .sort((a, b) => b.at - a.at)
    .reduce((all, { at, old, text }) => all.slice(0, at) + text + all.slice(at + old.length), source.text);
  return () => {
    replaceFile(sources.absolute(file), encodeLike(sources.file(file).bytes, text));
    sources.forget(file);
    return readConf(project, sources.absolute(file));
  };
}

/** Where a scalar's text stands, inside its quotes. An alias, a block or a text with escapes has no such place. */
function writtenValue(text: string, { key, value }: Pair): Omit<Edit, "text"> | undefined {
  if (value.kind !== "scalar" || value.at < key.at) return undefined;
  if (value.style !== "quoted") {
    return text.startsWith(value.text, value.at) ? { at: value.at, old: value.text } : undefined;
  }
  const quote = text[value.at];
  return text.startsWith(`${quote}${value.text}${quote}`, value.at) ? { at: value.at + 1, old: value.text } : undefined;
}

/** `007` is followed by `008`. */
function plusOne(integer: string): string {
  return `${BigInt(integer) + 1n}`.padStart(integer.startsWith("0") ? integer.length : 0, "0");
}

function timeEdits(text: string, updated: Pair | undefined, json: boolean, now: Date): Edit[] {
  const written = updated && writtenValue(text, updated);
  if (!written) return [];
  const time = timeLike(written.old, now);
  if (isBlank(updated.value)) {
    // What follows the colon may be nothing at all, or a comment, which needs the space before it.
    const afterColon = text.slice(0, written.at).trimEnd().length;
    return text[afterColon - 1] === ":" ? [{ at: afterColon, old: "", text: ` ${time}` }] : [];
  }
  const needsQuotes = json && written.at === updated.value.at && !/^\d+$/.test(time);
  return [{ ...written, text: needsQuotes ? `"${time}"` : time }];
}
