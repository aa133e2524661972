import { DEFAULT_RULES, isJsonFile } from "../../data/index.js";
import { Problems, Source } from "../../diagnostics/index.js";
import type { Template } from "../../project/index.js";
import type { Setting } from "../../template/index.js";
import { Document, type Draft, isGone, type Names, type Resolver } from "../../values/index.js";

/** A template under a name that has it read as JSON. */
const AS_JSON = new WeakMap<Source, Source>();

/**
 * The body of a data template, or its header's `base` and `helm`: as parsed, and as each document's value. In every
 * dialect their expressions stay values, and their scalars keep their spelling.
 */
export function readAsData(
  resolver: Resolver,
  template: Template,
  names: Names,
  setting: Setting,
): { parsed: Document; select(): Draft[] } {
  const { expressions, scalars, duplicateKeys } = DEFAULT_RULES;
  const rules = { ...resolver.rules, expressions, scalars, duplicateKeys };
  const parts = resolver.workspace.templates.engine.renderValues(template, { ...setting, rules }, true);
  const read = (source: Source): Document => Document.rendered(source, parts, names, rules, resolver.warn);
  // JSON is nearly YAML, but there `1e3` is text.
  const json = looksLikeJson(template) ? new Problems().attempt(() => read(asJson(template.source))) : undefined;
  const parsed = json ?? read(template.source);
  // No key can read its own file here, so one that has no value yet has failed.
  const select = (): Draft[] => parsed.fresh(() => resolver.selectEach(parsed, rules)).filter((one) => !isGone(one));
  return { parsed, select };
}

function looksLikeJson({ source, start }: Template): boolean {
  return isJsonFile(source.name.replace(/\.\w+$/, "")) && /^\s*[[{/]/.test(source.text.slice(start));
}

function asJson(source: Source): Source {
  const json = AS_JSON.get(source) ?? new Source(`${source.name}.json`, source.text);
  AS_JSON.set(source, json);
  return json;
}
