import { type Bare, Float, isTuple, numberOf } from "../../data/index.js";
import type { Native } from "../callable.js";
import { unsupported } from "./arguments.js";
import { LIST_METHODS, MAP_METHODS, TUPLE_METHODS } from "./container-methods.js";
import { TEXT_METHODS } from "./text-methods.js";

interface Methods {
  readonly supported: Record<string, Native>;
  /** The others that Python has. To call one is an error, where an unknown name is only undefined. */
  readonly refused?: readonly string[];
}

const OF_NUMBERS = ["as_integer_ratio", "conjugate", "imag", "real"];

const TEXT: Methods = { supported: TEXT_METHODS, refused: ["encode", "maketrans", "translate"] };
const LIST: Methods = { supported: LIST_METHODS };
const TUPLE: Methods = { supported: TUPLE_METHODS };
const MAP: Methods = { supported: MAP_METHODS };
const FLOAT: Methods = { supported: {}, refused: [...OF_NUMBERS, "fromhex", "hex", "is_integer"] };
const INTEGER: Methods = {
  supported: {},
  refused: [...OF_NUMBERS, "bit_count", "bit_length", "denominator", "from_bytes", "numerator", "to_bytes"],
};

const NAMES = new Set(
  [TEXT, LIST, TUPLE, MAP, FLOAT, INTEGER].flatMap(({ supported, refused = [] }) => [
    ...Object.keys(supported),
    ...refused,
  ]),
);

/** Whether any kind of value has such a method. Most names that follow a dot are keys. */
export function isMethodName(name: string): boolean {
  return NAMES.has(name);
}

/** The method of a value that has this name. Its first parameter is the value. */
export function findMethod(value: Bare, name: string): Native | undefined {
  const methods = methodsOf(value);
  if (methods && Object.hasOwn(methods.supported, name)) return methods.supported[name];
  return methods?.refused?.includes(name) ? unsupported(name, "agc has only Python's common methods") : undefined;
}

function methodsOf(value: Bare): Methods | undefined {
  if (value instanceof Map) return MAP;
  if (typeof value === "string") return TEXT;
  if (Array.isArray(value)) return isTuple(value) ? TUPLE : LIST;
  if (value instanceof Float) return FLOAT;
  return numberOf(value) === undefined ? undefined : INTEGER;
}
