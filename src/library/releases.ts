// Numbering builds, and choosing the one that an environment is on. Each works out a plan, which `apply` carries out.

export { planPin, planRollback, planUnpin } from "../release/pin.js";
export { applyPlan as apply, type Move, type ReleasePlan } from "../release/plan.js";
export { planRelease, type ReleaseOptions } from "../release/release.js";
export { fixedPathOf } from "../store/target.js";
