// Warnings of what `render` was pointed at and makes no use of.

import { posix } from "node:path";
import { TYPES_FOLDER } from "../compile/types.js";
import type { Warn } from "../diagnostics/index.js";
import { ENTRIES_FILE, FILTER_FILE, type Project } from "../project/index.js";

export function warnOfSkippedFilters({ sources, filtersDir, options }: Project, warn: Warn): void {
  if (options.filtersDir === undefined) return;
  const listing = [...sources.list(filtersDir)].map(([name, kind]) => ({
    name,
    kind,
    file: posix.join(filtersDir, name),
  }));
  const scripts = listing.filter(({ name, kind }) => kind === "file" && FILTER_FILE.test(name));
  const isImported = (name: string): boolean =>
    scripts.some(({ file }) => sources.text(file).text.includes(`./${name}`));
  for (const { name, kind, file } of listing) {
    if (/^\.|^node_modules$|^__init__\.py$|\.d\.ts$/.test(name) || isImported(name)) continue;
    if (kind === "file" && /\.(?:py|rb|ts)$/.test(name)) {
      warn("this file is skipped: filters are written in JavaScript", {
        place: { file },
        hint: "export each function from a `.js`, `.mjs` or `.cjs` file",
      });
    } else if (kind === "folder" && [...sources.list(file).keys()].some((inner) => /\.(?:[cm]?js|py)$/.test(inner))) {
      warn("this folder is skipped: only the files directly in the filters folder are loaded", {
        place: { file },
        hint: "move its JavaScript files up, or export their functions from one that is there",
      });
    }
  }
}

export function warnOfEmptyFolder({ sources }: Project, folder: string, warn: Warn): void {
  const names = [...sources.list(folder).keys()];
  const lacksEntries = names.includes(TYPES_FOLDER) && !names.some((name) => ENTRIES_FILE.test(name));
  warn("this folder gives no file", {
    place: { file: folder },
    hint: lacksEntries
      ? `the templates in \`${TYPES_FOLDER}/\` are used once for each \`name:Type\` in \`${posix.join(folder, "entries.yaml")}\`, which is missing; \`-f\` gives only values`
      : undefined,
  });
}
