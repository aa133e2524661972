export type { WatchOptions } from "./session.js";
export { type WatchEvent, type Watcher, watch } from "./watch.js";
