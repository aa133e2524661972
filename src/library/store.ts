// Builds on disk.

export { next } from "../edit/index.js";
export { changesFiles, retire, type WriteReport } from "../release/index.js";
export {
  type FolderReport,
  listBuilds,
  MANIFEST,
  type Verification,
  verify,
  writeApart,
  writeFolder,
} from "../store/index.js";
export { LINE_ENDS_CAUSE, LINE_ENDS_FIX } from "../store/line-ends.js";
export { type WatchEvent, type Watcher, type WatchOptions, watch } from "../watch/index.js";
