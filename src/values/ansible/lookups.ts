import { posix } from "node:path";
import { PythonText } from "../../../filters/ansible/python-text.js";
import { refuse } from "../../../filters/ansible/refused.js";
import { flatten } from "../../../filters/collections.js";
import { compilePattern } from "../../../filters/regex/pattern.js";
import { bare, hadByteOrderMark, isTuple, type Value, type ValueMap } from "../../data/index.js";
import { didYouMean, fail, Source } from "../../diagnostics/index.js";
import { roleFolders } from "../../project/templates.js";
import { asMap, asText, isGiven, isOn, isUndefinedError, strip, textIn } from "../../template/index.js";
import { sequence } from "./sequence.js";
import type { Templar } from "./templar.js";

/** What one term gives, or `undefined` for a file that is not there. */
type Lookup = (templar: Templar, term: Value, options: ValueMap) => Value[] | undefined;

const LOOKUPS: Record<string, { readonly options?: string[]; readonly run: Lookup }> = {
  env: { options: ["default"], run: env },
  file: { options: ["lstrip", "rstrip"], run: file },
  template: { options: ["convert_data", "template_vars"], run: template },
  vars: { options: ["default"], run: variable },
  varnames: {
    run(templar, term) {
      const pattern = compilePattern(asText(term, "the pattern"), "");
      return [...new Set(templar.names())].filter((name) => templar.find(name) !== undefined && pattern.search(name));
    },
  },
  dict: {
    run: (_templar, term) =>
      Array.from(asMap(term, "the value"), ([key, item]) => new Map().set("key", key).set("value", item)),
  },
  items: { run: (_templar, term) => flatten([term], 1, false) },
  flattened: { run: (_templar, term) => flattened([term]) },
  sequence: { run: (_templar, term) => sequence(asText(term, "the sequence")) },
  list: { run: (_templar, term) => [term] },
};

const REASONS: [names: RegExp, reason: string][] = [
  [/^(?:pipe|lines)$/, "it runs a command"],
  [/^(?:url|dig|dnstxt)$/, "it uses the network"],
  [/^(?:first_found|fileglob)$/, "it gives paths of Ansible's machine"],
  [/^(?:password|random_\w+)$/, "it makes random values, and the same sources must give the same bytes"],
];

/** What a lookup gives for its terms, in turn. With `lenient`, nothing at all if a file is missing. */
export function lookUp(
  templar: Templar,
  written: string,
  terms: Value[],
  options: ValueMap,
  lenient: boolean,
): Value[] {
  const name = written.replace(/^(?:ansible\.(?:builtin|legacy)\.|community\.general\.(?=flattened$))/, "");
  const lookup = (Object.hasOwn(LOOKUPS, name) && LOOKUPS[name]) || refuseLookup(written);
  const stray = [...options.keys()].find((key) => !lookup.options?.includes(key as string));
  if (stray !== undefined) fail(`the option \`${stray}\` of the lookup \`${name}\` is not supported`);
  const found: Value[][] = [];
  for (const term of templar.runAll(terms) as Value[]) {
    const values = lookup.run(templar, term, options);
    if (!values && lenient) return [];
    found.push(values ?? fail(`the lookup \`${name}\` finds no file \`${textIn(term)}\``));
  }
  return found.flat();
}

function refuseLookup(name: string): never {
  const reason = REASONS.find(([names]) => names.test(name.replace(/.*\./, "")))?.[1];
  const known = Object.keys(LOOKUPS);
  return refuse(
    `the lookup \`${name}\` is not supported${reason ? `: ${reason}` : ""}`,
    didYouMean(name, known) ?? `agc has the lookups ${known.join(", ")}`,
  );
}

function flattened(items: readonly Value[]): Value[] {
  return items.flatMap((item) => {
    const inner = bare(item);
    if (inner === "None" || inner === "null")
      refuse(`the lookup \`flattened\` of the text \`${inner}\` is not supported`);
    return Array.isArray(inner) && !isTuple(inner) ? flattened(inner) : [item];
  });
}

function env({ setting }: Templar, term: Value, options: ValueMap): Value[] {
  const name = /\S+/.exec(asText(term, "the name"))?.[0] ?? fail("the name of a process variable is missing");
  const value = setting.host.getenv(name) ?? options.get("default");
  return [value === undefined ? "" : value];
}

function file(templar: Templar, term: Value, options: ValueMap): Value[] | undefined {
  const source = find(templar, term, "files");
  if (!source) return undefined;
  const whole = (hadByteOrderMark(source) ? "\ufeff" : "") + source.text;
  const text = isOn(options.get("lstrip")) ? strip(whole, "start") : whole;
  return [isOn(options.get("rstrip") ?? true) ? strip(text, "end") : text];
}

function template(templar: Templar, term: Value, options: ValueMap): Value[] | undefined {
  const source = find(templar, term, "templates");
  if (!source) return undefined;
  const converts = isOn(options.get("convert_data") ?? true);
  const value = templar
    .with(asMap(options.get("template_vars") ?? new Map(), "`template_vars`"))
    .runFile(source, converts);
  const text = bare(value);
  return [converts || typeof text !== "string" ? value : new PythonText(text, "NativeJinjaText")];
}

/** It goes through the engine, so that a trace has this read as it has any other. */
function variable(templar: Templar, term: Value, options: ValueMap): Value[] {
  const name = asText(term, "the name of a variable");
  const { templates } = templar.resolver.workspace;
  const fallback = options.get("default");
  if (!/^[A-Za-z_]\w*$/.test(name)) {
    return isGiven(fallback) && templar.find(name) === undefined
      ? [fallback]
      : fail(`\`${name}\` is not the name of a variable`);
  }
  try {
    return [templates.engine.evaluate(templates.fileOf(new Source("the lookup `vars`", name)), templar.setting)];
  } catch (error) {
    if (!isUndefinedError(error)) throw error;
    if (isGiven(fallback)) return [fallback];
    throw error.map((one) => (one.place?.text === name ? { ...one, place: undefined } : one));
  }
}

function find({ resolver, home }: Templar, term: Value, kind: string): Source | undefined {
  const { sources, includePaths } = resolver.workspace.project;
  const name = asText(term, "the path");
  const paths = name.startsWith("/")
    ? [sources.pathOf(name)]
    : [...roleFolders(home, kind), ...includePaths].map((folder) => posix.join(folder, name));
  const allowed = paths.filter((path) => sources.mayRead(path));
  if (allowed.length === 0 || name.startsWith("~")) {
    fail(`\`${name}\` leads outside the project`, {
      hint: "lookups read only from the project's root and the folders in `templates.includePaths`",
    });
  }
  const path = allowed.find((one) => sources.kind(one) === "file");
  return path === undefined ? undefined : sources.text(path);
}
