import { fixLint, lint } from "../../src/explain/lint/lint.js";
import { errors, openProject } from "../../src/index.js";

/** Each finding of a sandbox as `id file:line`, in this process. */
export async function findings(box, options = {}) {
  const found = await lint(await openProject({ root: box.root }), options);
  return found.map(({ id, place }) => `${id} ${errors.fileAndLine(place)}`);
}

export async function fix(box) {
  return fixLint(await openProject({ root: box.root }));
}
