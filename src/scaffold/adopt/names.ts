// The names of a module's files. Some names mean something to agc, and must be written so that they do not.

import { ENTRIES_FILE, MANIFEST, MODULE_FILE } from "../../project/index.js";
import { expression, marked, quoted, unmarked } from "./marked.js";

const OWN_FOLDER = /^(?:_partials|_types|node_modules)$/;
const OWN_FILE = /^module\.schema\.\w+$|.\.tpl$/s;
const EDITORS = /^(?:\.DS_Store|Thumbs\.db|\..+\.sw[m-p]|\.#.+|#.+#|.+~)$/s;

/** A name as an expression, which gives it back and is nothing to agc. */
export function disguised(name: string): string {
  return `{{ ${quoted(name)} }}`;
}

export function folderName(name: string): string {
  return OWN_FOLDER.test(name) || EDITORS.test(name) ? disguised(name) : unmarked(marked(name));
}

/** Whether a file of this name is simply copied. */
export function isOrdinary(name: string): boolean {
  return ![MODULE_FILE, ENTRIES_FILE, OWN_FILE, EDITORS].some((own) => own.test(name)) && name !== MANIFEST;
}

export function copyName(name: string, condition?: string): string {
  if (condition === undefined) return isOrdinary(name) ? unmarked(marked(name)) : disguised(name);
  return `{% if ${condition} %}${unmarked(marked(name).replace(/\{$/, expression("'{'")))}{% endif %}`;
}

export function templateName(name: string): string {
  return `${name.startsWith(".#") ? disguised(name) : unmarked(marked(name))}.tpl`;
}

/** The glob that matches just this path, from the top. */
export function globFor(path: string): string {
  return `/${path.replace(/[\\*?[{]| $/g, "\\$&")}`;
}
