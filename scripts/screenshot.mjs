// Writes docs/images/review.png: the review page for three edits to the kubernetes boilerplate.
// It needs a built agc, git, Chromium and test/external/programs.

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../test/external/browser.mjs";

const EDITS = [
  ["apps/module.yaml", "api: 2.1.0", "api: 2.2.0"],
  ["apps/module.yaml", "memory: 1Gi", "memory: 2Gi"],
  ["apps/entries.yaml", "API_URL: http://api", 'API_URL: http://api\n    NEW_CHECKOUT@!prod: "on"'],
];

const cwd = mkdtempSync(join(tmpdir(), "agc-screenshot-"));
const agc = (...args) => execFileSync(process.execPath, [resolve("dist/agc.cjs"), "--quiet", ...args], { cwd });
const git = (...args) =>
  execFileSync("git", ["-c", "user.name=agc", "-c", "user.email=agc@example.test", ...args], { cwd });
const browser = await launchChromium("--disable-lcd-text");
try {
  cpSync("boilerplates/kubernetes", cwd, { recursive: true });
  agc("build", "--all");
  git("init", "-qb", "main");
  git("add", "-A");
  git("commit", "-qm", "Build");
  for (const [file, old, fresh] of EDITS)
    writeFileSync(join(cwd, file), readFileSync(join(cwd, file), "utf8").replace(old, fresh));
  const file = join(cwd, "review.html");
  writeFileSync(file, agc("diff", "--all", "--git", "main", "--format", "html"));

  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, colorScheme: "light" });
  await page.goto(pathToFileURL(file).href);
  await page.locator(".line.added code").first().click();
  await page.screenshot({ path: "docs/images/review.png" });
} finally {
  await browser.close();
  rmSync(cwd, { recursive: true });
}
