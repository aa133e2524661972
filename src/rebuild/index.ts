export { type RecompileOptions, recompile } from "./rebuild.js";
