import { bare, describe, isTuple, Opaque, type Value, Wrapped, writtenKey } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import {
  characters,
  checkListLength,
  findMethod,
  integerIn,
  keyIn,
  lengthOf,
  Range,
  Sequence,
  textIn,
} from "../builtins/index.js";
import { Markup, Undefined } from "../special-values.js";
import { BoundFunction, refuseUndefined } from "./calls.js";
import { warnOfListLikeText } from "./misleading.js";
import type { Render } from "./render.js";
import { refuseLooping, withSecretsKept } from "./secrets.js";

/** Every Python object has these, so to call them undefined would be a different result. */
const PYTHON_INTERNALS = /^__(class|doc|len|str|repr|eq|hash|init|iter|contains|getitem|dict|name)__$/;

/** Roles older than `type_debug` tell a list from text by `x.__class__.__name__`. */
class PythonClass extends Opaque {
  readonly description = "a Python class";

  constructor(private readonly name: Value) {
    super();
  }

  override attribute(name: string): Value {
    return name === "__name__" ? this.name : fail("of a Python class, only `__name__` is supported");
  }

  /** The name of a text's class depends on how Ansible made that text. */
  override equals(): boolean {
    return fail("Python classes cannot be compared", { hint: "use a test, such as `is string` or `is mapping`" });
  }
}

/** `owner.key` if `dotted`, else `owner[key]`. Each falls back on the other, as in Jinja2. */
export function lookUp(render: Render, owner: Value, key: Value, dotted: boolean): Value | undefined {
  if (key === "__class__" && dotted && render.rules.library === "ansible")
    return new PythonClass(render.filter("type_debug", [owner]));
  if (owner instanceof Undefined) return childOfUndefined(render, owner);
  const name = textIn(key);
  const early =
    dotted && render.rules.attributes === "method-first" ? methodOf(render, owner, key as string) : undefined;
  if (early) return early;
  const own = name === undefined ? undefined : wrapperAttribute(owner, name);
  const item = own === undefined ? itemOf(render, owner, key) : own;
  return item !== undefined || name === undefined ? item : attributeOf(render, owner, name);
}

/** Python 2's methods of a map. In a role they can be called, but a test for them is a test for Python 2. */
const PYTHON_2 = /^(?:iter(?:items|keys|values)|has_key)$/;

export function methodOf(render: Render, owner: Value, name: string, isCalled = false): Value | undefined {
  if (render.rules.library === "ansible" && !isCalled && PYTHON_2.test(name)) return undefined;
  const method = findMethod(textIn(owner) ?? bare(owner), name);
  // `entry.values` is the entry's own attribute, whatever methods a map has.
  if (!method || wrapperAttribute(owner, name) !== undefined) return undefined;
  return new BoundFunction(render, name, method, owner);
}

function childOfUndefined({ rules }: Render, owner: Undefined): Undefined {
  if (!rules.chainUndefined) owner.raise();
  return owner.strict === rules.strictUndefined ? owner : new Undefined(rules.strictUndefined, owner.raise);
}

function wrapperAttribute(owner: Value, name: string): Value | undefined {
  if (!(owner instanceof Wrapped)) return undefined;
  const found = owner.attribute(name);
  return found === undefined ? wrapperAttribute(owner.value, name) : found;
}

export function itemOf(render: Render, owner: Value, key: Value): Value | undefined {
  refuseUndefined(key);
  const inner = textIn(owner) ?? bare(owner);
  if (inner instanceof Map) {
    if (typeof key === "string") return inner.get(key);
    const found = isKey(key) ? keyIn(inner, key, render) : undefined;
    return found === undefined ? undefined : inner.get(found);
  }
  const index = Number(integerIn(key));
  if (Number.isNaN(index)) return undefined;
  if (Array.isArray(inner) || inner instanceof Range) return inner.at(index);
  const character = typeof inner === "string" ? characters(inner).at(index) : undefined;
  if (character === undefined) return undefined;
  if (render.hasSecrets) return withSecretsKept("[]", [owner, key], character);
  return owner instanceof Markup ? new Markup(character) : character;
}

/** A list or map is no key, and Jinja2 calls what is under one undefined. */
function isKey(key: Value): boolean {
  const inner = bare(key);
  if (!Array.isArray(inner)) return !(inner instanceof Map);
  return isTuple(inner) && inner.every(isKey);
}

function attributeOf(render: Render, owner: Value, name: string): Value | undefined {
  const inner = bare(owner);
  const found = inner instanceof Opaque ? inner.attribute(name) : methodOf(render, owner, name);
  if (found !== undefined) return found;
  if (render.rules.attributes === "method-first") {
    return PYTHON_INTERNALS.test(name) ? fail(`Python's \`${name}\` is not supported`) : undefined;
  }
  if (name !== "length") return undefined;
  if (Array.isArray(inner) || inner instanceof Sequence) return lengthOf(owner);
  return textIn(owner) === undefined ? undefined : render.filter("length", [owner]);
}

/** The keys under which a file may hold `key`: itself, then its text. */
export function spellingsOf(render: Render, key: Value): Value[] {
  const written = render.rules.scalars === "as-written" ? writtenKey(key) : undefined;
  return written === undefined ? [bare(key)] : [bare(key), written];
}

/** What `for` loops over. */
export function itemsOf(render: Render, value: Value): Value[] {
  const inner = bare(value);
  if (Array.isArray(inner)) return inner;
  if (inner instanceof Map) return [...inner.keys()];
  if (inner instanceof Sequence) return inner.items();
  if (inner instanceof Undefined) return inner.strict ? inner.raise() : [];
  const text = textIn(value) ?? fail(`${describe(value)} cannot be looped over`);
  if (render.hasSecrets) refuseLooping(text);
  warnOfListLikeText(render, text);
  checkListLength(text.length);
  return [...text];
}
