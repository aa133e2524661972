// Changes to a project's sources that keep every other byte: a plan as data, and then its writing.

export { formatEdit } from "../edit/edit-text.js";
export { applyEdits, nextOfAll, type SourceEdit } from "../edit/index.js";
export { planPromote } from "../edit/set/promote.js";
export { applySet, planSet, type SetOptions, type SetPlan } from "../edit/set/set.js";
