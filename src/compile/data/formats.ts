import { writeJson, writeToml, writeYaml } from "../../data/index.js";
import { AgcError, fail, placing, type Warn } from "../../diagnostics/index.js";
import type { DataFormat } from "../../project/header.js";
import type { Cell, Draft } from "../../values/index.js";
import type { Job } from "../job.js";

const ENDINGS: Readonly<Record<string, DataFormat>> = {
  yaml: "yaml",
  yml: "yaml",
  json: "json",
  jsonc: "json",
  toml: "toml",
};

export function formatOfName(name: string): DataFormat | undefined {
  const ending = /\.(ya?ml|jsonc?|toml)$/i.exec(name)?.[1];
  return ending === undefined ? undefined : ENDINGS[ending.toLowerCase()];
}

export function formatOf({ path, source, template, namedAt }: Job): DataFormat {
  const named = template?.header?.data;
  if (typeof named === "string") return named;
  return (
    formatOfName(path) ??
    fail(`a data template is written as YAML, JSON or TOML, and the name \`${path}\` does not say which`, {
      place: namedAt ?? template?.source.place(0) ?? { file: source },
      hint: "end the name in `.yaml`, `.json` or `.toml`, or write `data: yaml` in the header",
    })
  );
}

/** The text of a data job's output. */
export function writeDocuments(documents: readonly Cell[], job: Job, warn: Warn): string {
  const format = formatOf(job);
  const write = (document: Cell): string =>
    placing(
      () => document.place,
      () => WRITERS[format](document, warn),
    );
  if (format === "yaml") return documents.map(write).join("---\n");
  const [only, second] = documents;
  if (second) {
    fail(`\`${job.path}\` holds one document, and this is a second`, {
      place: second.place,
      hint: "`split` in the header writes a file for each document",
    });
  }
  if (only) return write(only);
  if (format === "toml") return "";
  return fail(`\`${job.path}\` needs a document, and this template gives none`, {
    place: { file: job.source },
    hint: "`when` in the header leaves the file out",
  });
}

/** Most documents of a large base are not patched, and so have the same draft in every environment. */
const WRITTEN = new WeakMap<Draft, string>();

const WRITERS: Readonly<Record<DataFormat, (document: Cell, warn: Warn) => string>> = {
  yaml: (document) => {
    const text = WRITTEN.get(document.draft) ?? writeYaml(document.force());
    WRITTEN.set(document.draft, text);
    return text;
  },
  json: (document, warn) => `${writeJson(document.force(), { indent: "  ", warn })}\n`,
  toml: (document, warn) => writeToml(document.force(), warn),
};

/** Runs `work`. If it fails for a TOML output whose template looks like TOML too, says so. */
export function explainingToml<T>({ path, template }: Job, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const isToml = formatOfName(path) === "toml" && /^[\w.-]+ *= /m.test(template?.source.text ?? "");
    if (!(error instanceof AgcError) || !isToml) throw error;
    throw error.map((one) => ({ ...one, hint: "the body of a data template is YAML, whatever its output is" }));
  }
}
