// The library. It never prints, asks or exits, and the commands use nothing else.

export {
  type Build,
  type BuildFile,
  type CompileOptions,
  compile,
  type Files,
  type Question,
  resolve,
} from "./compile/index.js";
export type { Plain, Value, ValueMap } from "./data/index.js";
export { AgcError, type Diagnostic, fail, type Paint, type Place, type Warn } from "./diagnostics/index.js";
export { type Comparison, type DiffOptions, diff, type FileChange, type ValueChange } from "./diff/index.js";
export * as adoption from "./library/adoption.js";
export * as boilerplates from "./library/boilerplates.js";
export * as data from "./library/data.js";
export * as edit from "./library/edit.js";
export * as errors from "./library/errors.js";
export * as format from "./library/format.js";
export * as lint from "./library/lint.js";
export * as projects from "./library/projects.js";
export * as releases from "./library/releases.js";
export * as review from "./library/review.js";
export * as secrets from "./library/secrets.js";
export * as store from "./library/store.js";
export {
  allConfs,
  type Conf,
  findConf,
  openProject,
  type Project,
  type ProjectOptions,
  readConf,
  type Settings,
} from "./project/index.js";
export { type RecompileOptions, recompile } from "./rebuild/index.js";
export { check, type Fault, type Verdict, type WriteReport, write } from "./release/index.js";
export { type Input, type Rendered, type RenderOptions, render } from "./render/index.js";
export { type Call, type Extension, native } from "./template/index.js";
export type { Assignment, Overlays } from "./values/index.js";
