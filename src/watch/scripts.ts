import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { isInside } from "../project/index.js";
import { stampOf } from "./stamp.js";

/** File times come from a clock that lags by a tick. */
const TICK_MS = 10;

/** The project's own JavaScript that this thread has loaded: filters, plugins, settings, and all that they import. */
export class Scripts {
  private readonly began = Date.now() - TICK_MS;
  /** None for a file that was saved so late that the version before may be the loaded one. */
  private readonly stamps = new Map<string, string | undefined>();
  private collected = false;

  get paths(): string[] {
    return [...this.stamps.keys()];
  }

  /** Takes note of those that have been loaded since the last call. */
  collect(): void {
    // Only a script can load another later on.
    if (this.collected && this.stamps.size === 0) return;
    this.collected = true;
    for (const path of loadedFiles()) {
      if (this.stamps.has(path) || isInside(path, __dirname) || /[/\\]node_modules[/\\]/.test(path)) continue;
      const { text, changedAt } = stampOf(path);
      const late = changedAt > this.began && changedAt < Date.now() + TICK_MS;
      this.stamps.set(path, late ? undefined : text);
    }
  }

  edited(): string[] {
    return this.paths.filter((path) => stampOf(path).text !== this.stamps.get(path));
  }
}

/** Node keeps no public list of ES modules, but its debugger names each script as it is switched on. No port opens. */
function loadedFiles(): string[] {
  const paths = Object.keys(createRequire(__filename).cache);
  if (!process.features.inspector) return paths;
  const session = new (require("node:inspector") as typeof import("node:inspector")).Session();
  const note = ({ params: { url } }: { params: { url: string } }): void => {
    if (url.startsWith("file:")) paths.push(fileURLToPath(url));
  };
  session.on("Debugger.scriptParsed", note).connect();
  session.post("Debugger.enable");
  session.disconnect();
  return paths;
}
