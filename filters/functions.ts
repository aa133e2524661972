import type { Value } from "../src/data/index.js";
import { fail } from "../src/diagnostics/index.js";
import { asText, type Maybe, type Native, native } from "../src/template/index.js";

export const FUNCTIONS: Record<string, Native> = {
  getenv: native({ params: ["name", "default?"], keepsSecrets: true }, (call, written: Value, fallback: Maybe) => {
    const name = asText(written, "`name`");
    const value = call.host.getenv(name) ?? fallback;
    if (value !== undefined) return value;
    return fail(`the variable \`${name}\` is not set`, { hint: `set it, or give a default: getenv("${name}", "...")` });
  }),

  read_file: native(["path"], (call, path: Value) => call.host.readFile(asText(path, "`path`"), call.template)),

  fail: native(["message"], (call, message: Value) => fail(call.text(message))),
};
