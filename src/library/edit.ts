// Changes to a project's sources that keep every other byte: a plan as data, and then its writing.

export { applyEdits, nextOfAll, type SourceEdit } from "../edit/index.js";
