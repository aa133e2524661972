import {
  type PyYamlOptions,
  placeholdersIn,
  readJson,
  readYaml,
  type Value,
  writeJson,
  writePyYaml,
  writeToml,
  writeYaml,
} from "../src/data/index.js";
import { AgcError, fail, type Place, Source } from "../src/diagnostics/index.js";
import {
  asInteger,
  asList,
  asText,
  type Call,
  isGiven,
  isOn,
  jsonOptions,
  type Maybe,
  type Native,
  type NativeBody,
  native,
  textIn,
} from "../src/template/index.js";

const JSON_PARAMS = ["indent?", "sort_keys?", "ensure_ascii?", "separators?"];
const YAML_PARAMS = ["indent?", "width?", "sort_keys?", "default_flow_style?", "explicit_start?", "explicit_end?"];

export const STRUCTURED_FORMAT_FILTERS: Record<string, Native> = {
  jsonify: writer(JSON_PARAMS, json),
  to_json: writer(JSON_PARAMS, (call, value, indent, sortKeys, ascii = true, separators) =>
    json(call, value, indent, sortKeys, ascii, separators),
  ),
  to_nice_json: writer(
    JSON_PARAMS,
    (call, value, indent = 4, sortKeys = true, ascii = true, separators = [",", ": "]) =>
      json(call, value, indent, sortKeys, ascii, separators),
  ),

  yamlify: writer([...YAML_PARAMS, "allow_unicode?"], yamlify),
  to_yaml: ansibleYaml({ flow: "leaves" }),
  to_nice_yaml: ansibleYaml({ indent: 4 }),

  to_toml: native({ params: ["value"], writes: true }, (call, value: Value) =>
    writeToml(value, call.warn).replace(/\n$/, ""),
  ),

  from_json: native(["value"], (call, value: Value) => {
    const text = asText(value, "the value");
    return placeholdersIn(text)[0]?.text === text ? text : read(call, text, readJson);
  }),
  from_yaml: native(["value"], (call, value: Value) => {
    const text = textIn(value);
    return text === undefined ? value : read(call, text, readYaml);
  }),
};

function writer(params: string[], body: NativeBody): Native {
  return native({ params: ["value", ...params], yaml: "always", keepsSecrets: true }, body);
}

function json(call: Call, value: Value, indent: Maybe, sortKeys: Maybe, ascii: Maybe, separators: Maybe): string {
  const usual = jsonOptions(call, indent);
  return writeJson(value, {
    indent: usual.indent,
    nonFinite: usual.nonFinite,
    warn: usual.warn,
    isoTimes: call.rules.library === "ansible",
    sortKeys: isOn(sortKeys),
    ascii: ascii === undefined ? usual.ascii : isOn(ascii),
    separators: isGiven(separators) ? twoSeparators(separators) : undefined,
  });
}

function twoSeparators(value: Value): [string, string] {
  const texts = asList(value, "`separators`").map((item) => asText(item, "each separator"));
  return texts.length === 2 ? (texts as [string, string]) : fail("`separators` must be two texts");
}

/** The arguments of `yaml.dump`, in the order of `YAML_PARAMS`, over a filter's own defaults. */
function dumpOptions(args: Maybe[], defaults: PyYamlOptions = {}): PyYamlOptions {
  const [indent, width, sortKeys, flow, start, end] = args;
  return {
    indent: isGiven(indent) ? asInteger(indent, "`indent`") : defaults.indent,
    width: isGiven(width) ? asInteger(width, "`width`") : undefined,
    sortKeys: sortKeys === undefined ? undefined : isOn(sortKeys),
    flow: flow === undefined ? defaults.flow : isOn(flow) ? "all" : isGiven(flow) ? "none" : "leaves",
    explicitStart: isOn(start),
    explicitEnd: isOn(end),
  };
}

function yamlify(call: Call, value: Value, ...args: Maybe[]): string {
  const options = dumpOptions(args);
  if (call.rules.writers === "python")
    return writePyYaml(value, { ...options, allowUnicode: isOn(args[YAML_PARAMS.length]) });
  const { indent, sortKeys, width, flow = "none", explicitStart, explicitEnd } = options;
  if (width !== undefined || flow !== "none" || explicitStart || explicitEnd || args[YAML_PARAMS.length] === false) {
    fail("`yamlify` takes only `indent` and `sort_keys`", { hint: "`to_yaml` and `to_nice_yaml` take the others" });
  }
  if (indent !== undefined && (indent < 1 || indent > 9)) fail("`indent` must be from 1 to 9");
  return writeYaml(value, { indent, sortKeys, finalNewline: false });
}

function ansibleYaml(defaults: PyYamlOptions): Native {
  return writer(YAML_PARAMS, (call, value: Value, ...args: Maybe[]) =>
    writePyYaml(value, {
      ...dumpOptions(args, defaults),
      libyaml: true,
      allowUnicode: true,
      asWritten: call.rules.writers === "as-written",
    }),
  );
}

/** Text from a value. Its places never show a line, which may hold a secret. */
class GivenText extends Source {
  override place(offset: number): Place {
    return { ...super.place(offset), text: undefined };
  }
}

/** An error names the line of the template, which is the one to look at, and notes where in the text it lies. */
export function read(call: Call, text: string, reader: typeof readYaml): Value {
  try {
    return reader(new GivenText("the text", text), call.rules, (message) => call.warn(message));
  } catch (error) {
    if (!(error instanceof AgcError)) throw error;
    throw error.map(({ place, ...rest }) => ({ ...rest, notes: place && [{ message: "found in", place }] }));
  }
}
