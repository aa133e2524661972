export { convert } from "./data-files.js";
export * from "./render.js";
