// Values, which keep their order, spelling and tags, and data files outside a project.

export { resolvePath } from "../compile/index.js";
export { bare, decode, showingCiphertext, toPlain, toText, writeJson, writeYaml } from "../data/index.js";
export { convert, resolveFiles, sourceOf } from "../render/index.js";
export { forValuesFile } from "../values/index.js";
