// Builds on disk.

export { next } from "../edit/index.js";
export { retire } from "../release/index.js";
export {
  changesFiles,
  listBuilds,
  MANIFEST,
  type Verification,
  verify,
  writeApart,
  writeFolder,
} from "../store/index.js";
export { type WatchEvent, type Watcher, type WatchOptions, watch } from "../watch/index.js";
