export { type CheckOptions, check, checkBuild, type Fault, type Verdict } from "./check.js";
export { retire } from "./retire.js";
export { type Revealed, type RevealOptions, reveal } from "./reveal/reveal.js";
export { faultDiagnostics, fixCommand, formatVerdict, optionFlags } from "./verdict-text.js";
export { changesFiles, type WriteOptions, type WriteReport, write } from "./write.js";
