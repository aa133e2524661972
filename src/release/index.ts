export { check, type Fault, type Verdict } from "./check.js";
export { retire } from "./retire.js";
export { type Revealed, type RevealOptions, reveal } from "./reveal/reveal.js";
export { faultDiagnostics, formatVerdict, mendCommand, optionFlags } from "./verdict-text.js";
