// The library. It never prints, asks or exits, and the commands use nothing else.

export {
  type Build,
  type BuildFile,
  type CompileOptions,
  compile,
  convert,
  type Files,
  type Input,
  type Question,
  type Rendered,
  type RenderOptions,
  render,
  resolve,
  resolveFiles,
  resolvePath,
  sourceOf,
} from "./compile/index.js";
export {
  bare,
  decode,
  fromPlain,
  type Plain,
  toPlain,
  toText,
  type Value,
  type ValueMap,
  writeJson,
  writeYaml,
} from "./data/index.js";
export {
  AgcError,
  type Diagnostic,
  didYouMean,
  errorCode,
  fail,
  formatDiagnostic,
  messageOf,
  type Paint,
  type Place,
  Source,
  type Warn,
} from "./diagnostics/index.js";
export {
  allConfs,
  type Conf,
  confList,
  findConf,
  findModules,
  isInside,
  loadPlugins,
  openProject,
  type Project,
  type ProjectOptions,
  readConf,
  type Settings,
} from "./project/index.js";
export { type Explanation, explain, explainLine, formatExplanation, type LineExplanation } from "./review/index.js";
export { replaceFile, type WriteReport, write, writeFolder } from "./store/index.js";
export { type Call, type Extension, native } from "./template/index.js";
export { type Assignment, forValuesFile, type Overlays } from "./values/index.js";
