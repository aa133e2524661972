export { convert } from "./data-files.js";
export { type Input, sourceOf } from "./inputs.js";
export { type Rendered, type RenderOptions, render } from "./render.js";
export { resolveFiles } from "./resolve.js";
