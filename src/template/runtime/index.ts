// Replaces nunjucks' runtime, which works on JavaScript's values, with their truth, their operators and their
// prototypes. Templates here work on agc's values, by Python's rules.

import { isTrue, tuple } from "../../data/index.js";
import { Blocks, blockAt, writeBlock } from "./blocks.js";
import { apply, invoke, spread, withKeywords } from "./calls.js";
import { Context } from "./context.js";
import { Loop, unpack } from "./loop.js";
import { Macro, notGiven } from "./macro.js";
import { tested, truth } from "./misleading.js";
import * as operations from "./operations.js";
import { CapturedPieces } from "./pieces.js";
import { read } from "./read.js";
import { extend, importTemplate, include } from "./templates.js";
import { TextOutput } from "./text-output.js";
import { tracedApply, tracedInvoke, tracedRead } from "./traced.js";
import { Turns } from "./turns.js";

export type { AppliedSite } from "./calls.js";
export type { ChainSite } from "./chain-site.js";
export type { Program } from "./context.js";
export { HoleOutput, ValueOutput } from "./holes.js";
export { Library } from "./library.js";
export type { MacroShape } from "./macro.js";
export type { Output } from "./output.js";
export { PieceOutput } from "./pieces.js";
export { asLimit, type Render } from "./render.js";
export { Run } from "./run.js";
export { TextOutput } from "./text-output.js";

/** All that generated code can name. */
export const RUNTIME = {
  ...operations,
  ...{ isTrue, truth, tested, tuple, read, TextOutput, CapturedPieces, Context },
  ...{ apply, invoke, spread, withKeywords, Macro, notGiven },
  ...{ tracedRead, tracedInvoke, tracedApply },
  ...{ Loop, Turns, unpack },
  ...{ Blocks, blockAt, writeBlock, extend, importTemplate, include },
};
