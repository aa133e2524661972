import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The Chromium on the PATH, without the requests that it makes of its own accord. */
export function launchChromium(...flags) {
  const { chromium } = createRequire(new URL("programs/", import.meta.url))("playwright-core");
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error("there is no `chromium` on the PATH");
  return chromium.launch({ executablePath, args: [...FLAGS, ...flags] });
}
