import {
  Float,
  inheritKeySpelling,
  isTuple,
  Opaque,
  Spelled,
  Tagged,
  tuple,
  type Value,
  Wrapped,
} from "../../data/index.js";
import { LIMITS, overLimit } from "../../diagnostics/index.js";
import { Undefined } from "../special-values.js";

/** A value as it leaves a template: only data, and a copy, unless it is data already and `mayShare`. */
export function settled(whole: Value, mayShare = false): Value {
  if (typeof whole !== "object" || (mayShare && isData(whole))) return whole;
  let nodes = 0;
  const copy = (value: Value, depth: number): Value => {
    if (++nodes > LIMITS.nodes) overLimit("nodes");
    if (typeof value !== "object" || value === null) return value;
    if (depth > LIMITS.depth) overLimit("depth");
    if (value instanceof Undefined) return value.toText();
    if (value instanceof Opaque) return copy(value.toData(), depth);
    if (value instanceof Tagged) return new Tagged(value.tag, copy(value.value, depth));
    if (value instanceof Wrapped && !(value instanceof Spelled)) return copy(value.value, depth);
    if (value instanceof Map) {
      return inheritKeySpelling(new Map(Array.from(value, ([key, item]) => [key, copy(item, depth + 1)])), value);
    }
    if (!Array.isArray(value)) return value;
    const items = value.map((item) => copy(item, depth + 1));
    return isTuple(value) ? tuple(items) : items;
  };
  return copy(whole, 0);
}

function isData(whole: Value): boolean {
  let nodes = 0;
  const check = (value: Value, depth: number): boolean => {
    if (++nodes > LIMITS.nodes) overLimit("nodes");
    if (typeof value !== "object" || value === null) return true;
    if (depth > LIMITS.depth) overLimit("depth");
    const items = value instanceof Map ? value.values() : Array.isArray(value) ? value : undefined;
    if (!items) return value instanceof Spelled || value instanceof Float;
    for (const item of items) if (!check(item, depth + 1)) return false;
    return true;
  };
  return check(whole, 0);
}
