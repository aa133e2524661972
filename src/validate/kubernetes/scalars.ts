// Scalars as Kubernetes reads them. kubectl and the API server turn YAML into JSON by the rules of YAML 1.1, less its
// dates and base 60, so `no` is a boolean and `0644` a number.

import type * as Net from "node:net";
import type { Node, ScalarNode } from "../../data/index.js";

export type Scalar = null | boolean | number | string;
export type JsonType = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

const NULL = /^(?:~|null|Null|NULL|)$/;
const TRUE = /^(?:[yY]|yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(?:[nN]|no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER = /^([-+]?)(?:0([0-7]+)|(0x[\da-f]+|0o[0-7]+|0b[01]+))$/i;
const DECIMAL = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:e[-+]?\d+)?$/i;

export function scalarOf({ text, style, tag }: ScalarNode): Scalar {
  if (tag === undefined ? style === "quoted" : !/^!!(?:int|float|bool|null)$/.test(tag)) return text;
  if (!/^[-+.\d]/.test(text)) {
    if (text.length > "false".length) return text;
    return NULL.test(text) ? null : TRUE.test(text) ? true : FALSE.test(text) ? false : text;
  }
  const digits = text.replaceAll("_", "");
  const [, sign, octal, prefixed] = INTEGER.exec(digits) ?? [];
  if (sign !== undefined) return (sign === "-" ? -1 : 1) * Number(prefixed ?? `0o${octal}`);
  return DECIMAL.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : text;
}

export function typeOfScalar(value: Scalar): JsonType {
  if (typeof value === "number") return Number.isInteger(value) ? "integer" : "number";
  return value === null ? "null" : typeof value === "string" ? "string" : "boolean";
}

export function isNull(node: Node): boolean {
  return node.kind === "scalar" && scalarOf(node) === null;
}

interface Format {
  /** For messages. */
  readonly name: string;
  holds(value: Scalar): boolean;
}

function textFormat(name: string, holds: (text: string) => boolean): Format {
  return { name, holds: (value) => typeof value !== "string" || holds(value) };
}

function integerFormat(bits: number): Format {
  const limit = 2 ** (bits - 1);
  return {
    name: `an integer of at most ${bits} bits`,
    holds: (value) => typeof value !== "number" || (value >= -limit && value <= limit - 1),
  };
}

/** 4, 6 or 0. Node is slow to load its network module, which few schemas need. */
function isIP(text: string): number {
  return (require("node:net") as typeof Net).isIP(text);
}

const QUANTITY = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[KMGTPE]i|[numkMGTPE]|[eE][-+]?\d+)?$/;
const DATE = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/;
const TIME = /^T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|[-+]\d\d:\d\d)$/i;

function isBase64(text: string): boolean {
  const joined = text.replace(/[\r\n]/g, "");
  return joined.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(joined);
}

/** The API server ignores a format that it does not know, and so does agc. */
export const FORMATS: ReadonlyMap<string, Format> = new Map([
  ["int32", integerFormat(32)],
  ["int64", integerFormat(64)],
  ["quantity", textFormat("a quantity such as `500m` or `1Gi`", (text) => QUANTITY.test(text.trim()))],
  ["byte", textFormat("base64", isBase64)],
  ["date", textFormat("a date such as `2030-01-31`", (text) => DATE.test(text))],
  [
    "date-time",
    textFormat(
      "a time such as `2030-01-31T12:00:00Z`",
      (text) => DATE.test(text.slice(0, 10)) && TIME.test(text.slice(10)),
    ),
  ],
  ["ipv4", textFormat("an IPv4 address", (text) => isIP(text) === 4)],
  ["ipv6", textFormat("an IPv6 address", (text) => isIP(text) === 6)],
  ["cidr", textFormat("a network such as `10.0.0.0/8`", (text) => isIP(/^(.*)\/\d{1,3}$/.exec(text)?.[1] ?? "") > 0)],
  ["uuid", textFormat("a UUID", (text) => /^[\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12}$/i.test(text))],
]);
