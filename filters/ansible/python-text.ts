import { type Value, Wrapped } from "../../src/data/index.js";

/**
 * Text of one of Ansible's own classes, which `type_debug` names: from a YAML file, marked `!unsafe`, or made by a
 * filter such as `to_json`, whose result a values file does not turn back into a list or map.
 */
export class PythonText extends Wrapped {
  constructor(
    readonly value: string,
    readonly className: "AnsibleUnicode" | "AnsibleUnsafeText" | "NativeJinjaText" | "NativeJinjaUnsafeText",
  ) {
    super();
  }
}

export function staysText(value: Value): value is PythonText {
  return value instanceof PythonText && value.className.startsWith("Native");
}

export function isUnsafe(value: Value): boolean {
  return value instanceof PythonText && value.className.includes("Unsafe");
}

/** A value that agc cannot read, such as one under `!vault`. It may be passed around, and any use of it is an error. */
export class Unreadable extends Wrapped {
  constructor(
    private readonly tag: string,
    private readonly refuse: () => never,
  ) {
    super();
  }

  get isVault(): boolean {
    return this.tag.startsWith("!vault");
  }

  get value(): Value {
    return this.refuse();
  }
}
