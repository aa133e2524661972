import { COMPAT_RULES, DEFAULT_RULES, fromPlain } from "../../src/data/index.js";
import { AgcError, formatDiagnostic, Source } from "../../src/diagnostics/index.js";
import { createEngine, defaultSyntax, Lazy } from "../../src/template/index.js";

/**
 * The template engine on templates in memory; the main one is named `main`. Options: `values`, `files`, `compat`,
 * `rules`, `syntax`, `start`, `extension`, and `setting` for the rest of a `Setting`.
 */
export function prepare(text, options = {}) {
  const rules = { ...(options.compat ? COMPAT_RULES : DEFAULT_RULES), ...options.rules };
  const syntax = { ...defaultSyntax(rules), ...options.syntax };
  const fileOf = (name, content, start = 0) => ({ source: new Source(name, content), syntax, start });
  const files = new Map(Object.entries(options.files ?? {}).map(([name, content]) => [name, fileOf(name, content)]));
  const file = fileOf("main", text, options.start);
  files.set("main", file);
  const values = new Map(
    Object.entries(options.values ?? {}).map(([name, value]) => [
      name,
      value instanceof Lazy ? value : fromPlain(value),
    ]),
  );
  const setting = {
    scope: { get: (name) => values.get(name), names: () => values.keys() },
    host: {},
    warn: () => {},
    load: (name) => files.get(name),
    ...options.setting,
  };
  const engine = createEngine({ rules, extensions: options.extension ? [options.extension] : [] });
  return {
    values,
    render: () => engine.render(file, setting),
    trace: () => engine.trace(file, setting),
    renderValues: () => engine.renderValues(file, setting),
    evaluate: () => engine.evaluate(file, setting),
  };
}

export function render(text, options) {
  return prepare(text, options).render();
}

/** The diagnostic that `work` fails with. */
export function thrown(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof AgcError) return error.diagnostics[0];
    throw error;
  }
  throw new Error("it did not fail");
}

/** The error as a user reads it, without the excerpts of the source. */
export function complaint(work) {
  const lines = formatDiagnostic(thrown(work)).trimEnd().split("\n");
  return lines.filter((line) => !/^ *\d* \|/.test(line)).join("\n");
}

export function errorOf(text, options) {
  return complaint(() => render(text, options));
}
