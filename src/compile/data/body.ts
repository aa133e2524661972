import { DEFAULT_RULES, isJsonFile } from "../../data/index.js";
import { Problems, Source } from "../../diagnostics/index.js";
import type { Template } from "../../project/index.js";
import type { Setting } from "../../template/index.js";
import { Document, type Draft, isGone, type Resolver } from "../../values/index.js";
import { type Job, namesAt } from "../job.js";

/** A template under a name that has it read as JSON. */
const AS_JSON = new WeakMap<Source, Source>();

/** The documents of a data template. In every dialect its expressions stay values, and its scalars keep their spelling. */
export function readBody(resolver: Resolver, job: Job, setting: Setting): Draft[] {
  const { expressions, scalars, duplicateKeys } = DEFAULT_RULES;
  const rules = { ...resolver.rules, expressions, scalars, duplicateKeys };
  const template = job.template as Template;
  const parts = resolver.workspace.templates.engine.renderValues(template, { ...setting, rules }, true);
  const read = (source: Source): Document =>
    Document.rendered(source, parts, namesAt(job.context), rules, resolver.warn);
  // JSON is nearly YAML, but there `1e3` is text.
  const json = looksLikeJson(template) ? new Problems().attempt(() => read(asJson(template.source))) : undefined;
  return resolver.selectEach(json ?? read(template.source), rules).filter((draft) => !isGone(draft));
}

function looksLikeJson({ source, start }: Template): boolean {
  return isJsonFile(source.name.replace(/\.\w+$/, "")) && /^\s*[[{/]/.test(source.text.slice(start));
}

function asJson(source: Source): Source {
  const json = AS_JSON.get(source) ?? new Source(`${source.name}.json`, source.text);
  AS_JSON.set(source, json);
  return json;
}
