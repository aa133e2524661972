// Replaces nunjucks' runtime, which works on JavaScript's values, with their truth, their operators and their
// prototypes. Templates here work on agc's values, by Python's rules.

import { isTrue, tuple } from "../../data/index.js";
import { Blocks, blockAt, writeBlock } from "./blocks.js";
import { apply, invoke, spread, withKeywords } from "./calls.js";
import { Context } from "./context.js";
import { Loop, unpack } from "./loop.js";
import { Macro, notGiven } from "./macro.js";
import * as operations from "./operations.js";
import { TextOutput } from "./output.js";
import { CapturedPieces } from "./pieces.js";
import { read } from "./read.js";
import { decides } from "./secrets.js";
import { setAttribute } from "./stateful.js";
import { extend, importTemplate, include } from "./templates.js";
import { tracedApply, tracedInvoke, tracedRead } from "./traced.js";
import { Turns } from "./turns.js";

export type { AppliedSite } from "./calls.js";
export type { Program } from "./context.js";
export { HoleOutput, ValueOutput } from "./holes.js";
export { Library } from "./library.js";
export type { MacroShape } from "./macro.js";
export { type Output, TextOutput } from "./output.js";
export { PieceOutput } from "./pieces.js";
export type { ChainSite } from "./read.js";
export { asLimit, Render } from "./render.js";

/** All that generated code can name. */
export const RUNTIME = {
  ...operations,
  ...{ isTrue, decides, tuple, read, setAttribute, TextOutput, CapturedPieces, Context },
  ...{ apply, invoke, spread, withKeywords, Macro, notGiven },
  ...{ tracedRead, tracedInvoke, tracedApply },
  ...{ Loop, Turns, unpack },
  ...{ Blocks, blockAt, writeBlock, extend, importTemplate, include },
};
