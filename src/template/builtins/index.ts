import type { Bare } from "../../data/index.js";
import type { Native } from "../callable.js";

export { contains, slice } from "./containers.js";
export { GLOBALS } from "./globals.js";
export { Range, Sequence } from "./iterables.js";
export { add, divide, floorDivide, modulo, multiply, negate, positive, power, subtract } from "./operators.js";

export const FILTERS: Record<string, Native> = {};
export const TESTS: Record<string, Native> = {};

export function findMethod(_value: Bare, _name: string): Native | undefined {
  return undefined;
}
