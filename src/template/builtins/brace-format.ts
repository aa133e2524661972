import { bare, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import type { Call } from "../callable.js";
import { checkTextLength, defined } from "./arguments.js";
import { convert } from "./format-parts.js";
import { formatValue } from "./format-spec.js";
import { escapeUnlessSafe } from "./markup.js";

const NAME = String.raw`([^{}!:.[]*)((?:\.[^{}!:.[]+|\[[^\]]+\])*)`;
const FIELD = new RegExp(String.raw`\{\{|\}\}|\{${NAME}(?:!([rsa]))?(?::((?:[^{}]|\{[^{}]*\})*))?\}|[{}]`, "g");
const STEP = /\.([^.[]+)|\[([^\]]+)\]/g;

/** One run of Python's `str.format`, which numbers its `{}` fields as it goes. */
export class BraceFormat {
  private numbering: "automatic" | "written" | undefined;
  private used = 0;

  constructor(
    private readonly call: Call,
    private readonly args: readonly Value[],
    private readonly keywords: ValueMap,
  ) {}

  fill(format: string, escaping = false): string {
    let length = 0;
    return format.replace(FIELD, (all, name: string | undefined, path, conversion, spec = "") => {
      if (name === undefined) return all.length === 2 ? all.charAt(0) : malformed();
      const value = this.follow(this.argument(name), path);
      const converted = conversion ? convert(value, conversion, this.call.rules) : value;
      const text = formatValue(converted, this.fill(spec), this.call);
      length += text.length;
      checkTextLength(length);
      return escaping ? escapeUnlessSafe(converted, text) : text;
    });
  }

  private argument(name: string): Value {
    const value = /^\d*$/.test(name) ? this.args[this.position(name)] : this.keywords.get(name);
    return value === undefined ? fail(`the format has no value for \`{${name}}\``) : value;
  }

  private position(name: string): number {
    const numbering = name === "" ? "automatic" : "written";
    this.numbering ??= numbering;
    if (this.numbering !== numbering) fail("a format cannot have both `{}` and numbered fields");
    return name === "" ? this.used++ : Number(name);
  }

  private follow(start: Value, path: string): Value {
    let value = start;
    for (const [, attribute, key = ""] of path.matchAll(STEP)) {
      if (attribute === undefined) value = this.call.item(value, /^\d+$/.test(key) ? Number(key) : key);
      else if (bare(value) instanceof Map) fail("a format reads the key of a map as `{0[key]}`, not as `{0.key}`");
      else value = this.call.attribute(value, attribute);
      defined(value);
    }
    return value;
  }
}

function malformed(): never {
  return fail("the format has a brace that is not part of a field", { hint: "write `{{` or `}}` for a brace" });
}
