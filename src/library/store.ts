// Builds on disk.

export {
  changesFiles,
  listBuilds,
  MANIFEST,
  next,
  retire,
  type Verification,
  verify,
  writeApart,
  writeFolder,
} from "../store/index.js";
export { type WatchEvent, type Watcher, type WatchOptions, watch } from "../watch/index.js";
