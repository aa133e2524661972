import type { Native } from "../callable.js";
import { ESCAPE_FILTERS } from "./escape-filters.js";
import { LIST_FILTERS } from "./list-filters.js";
import { NUMBER_FILTERS } from "./number-filters.js";
import { ORDER_FILTERS } from "./order-filters.js";
import { TEXT_FILTERS } from "./text-filters.js";
import { VALUE_FILTERS } from "./value-filters.js";

export * from "./arguments.js";
export { contains, keyIn, lengthOf, setKey, slice } from "./containers.js";
export { jsonOptions } from "./escape-filters.js";
export { GLOBALS } from "./globals.js";
export { MapView, Range, Sequence } from "./iterables.js";
export { findMethod, isMethodName } from "./methods.js";
export { add, divide, floorDivide, modulo, multiply, negate, positive, power, subtract } from "./operators.js";
export { ValueSet } from "./ordering.js";
export { disguised } from "./secrets.js";
export { characters, isSpace, joinTexts, repeat, SPACE, splitLines, strip, WORD } from "./strings.js";
export { TESTS } from "./tests.js";
export { truthOf } from "./truth.js";

export const FILTERS: Record<string, Native> = {
  ...VALUE_FILTERS,
  ...TEXT_FILTERS,
  ...NUMBER_FILTERS,
  ...LIST_FILTERS,
  ...ORDER_FILTERS,
  ...ESCAPE_FILTERS,
};
