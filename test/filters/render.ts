import { devops } from "../../filters/index.js";
import { COMPAT_RULES, DEFAULT_RULES, readYaml } from "../../src/data/index.js";
import { AgcError, fail, Source } from "../../src/diagnostics/index.js";
import { createEngine, defaultSyntax } from "../../src/template/index.js";

const ENGINES = new Map(
  [DEFAULT_RULES, COMPAT_RULES].map((rules) => [rules, createEngine({ rules, extensions: [devops] })]),
);

/** Renders a template in this process. `values` is YAML text or a map, and `files` are sources and outputs alike. */
export function render(template, { values = "{}", compat = false, files = {}, variables = {}, warnings = [] } = {}) {
  const rules = compat ? COMPAT_RULES : DEFAULT_RULES;
  const names = typeof values === "string" ? readYaml(new Source("values.yaml", values), rules) : values;
  const read = (path) => files[path] ?? fail(`there is no file \`${path}\``);
  return ENGINES.get(rules).render(
    { source: new Source("test.tpl", template), syntax: defaultSyntax(rules), start: 0 },
    {
      scope: { get: (name) => names.get(name), names: () => names.keys() },
      host: { getenv: (name) => variables[name], readFile: read, readOutput: read },
      warn: (message) => warnings.push(message),
      load: () => undefined,
      hasSecrets: () => true,
    },
  );
}

export function print(expression, options) {
  return render(`{{ ${expression} }}`, options);
}

/** What an expression prints, or `null` if it is refused. Any other exception fails the test. */
export function printOrNull(expression, options) {
  try {
    return print(expression, options);
  } catch (error) {
    if (error instanceof AgcError) return null;
    throw new Error(`${expression} crashed`, { cause: error });
  }
}
