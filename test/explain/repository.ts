import { rmSync } from "node:fs";
import { formatDiff } from "../../src/diff/formats/diff.js";
import { allConfs, compile, diff, openProject, review, write } from "../../src/index.js";
import { project } from "../support/sandbox.js";

/** A project whose builds are committed, to be edited and reviewed in this process. */
export async function committed(files, beforeCommit = {}) {
  const box = project(files);
  const open = () => openProject({ root: box.root });
  const first = await open();
  await write(first, await compile(first, allConfs(first)));
  box.write(beforeCommit);
  box.sh("git init -q -b main; git add -A; git commit -qm first");
  const compare = async (options = {}) => {
    const today = await open();
    const against = { git: "main" };
    const comparisons = await diff(today, allConfs(today), { against, choice: { all: true }, ...options });
    return review.withCauses(today, comparisons, { ...against, ...options });
  };
  return {
    ...box,
    open,
    compare,
    /** Each file is new text, `[old, new]` to replace a part, or null to delete it. */
    edit(changes) {
      for (const [name, change] of Object.entries(changes)) {
        if (change === null) rmSync(box.path(name), { recursive: true });
        else box.write({ [name]: Array.isArray(change) ? box.read(name).replace(...change) : change });
      }
    },
    why: async (options) =>
      formatDiff(await compare(options), { why: true, stat: true })
        .trimEnd()
        .split("\n"),
  };
}
