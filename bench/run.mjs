// `make bench`, or `node bench/run.mjs PART…`. It prints a Markdown table, and exits 1 if a target is missed.
import { cpus } from "node:os";
import { checks, rebuild, review, start } from "./daily.mjs";
import { size, values } from "./growth.mjs";
import { remove } from "./jobs.mjs";
import { SCRATCH } from "./measure.mjs";
import { helm, jinja2, pkl } from "./peers.mjs";

const PARTS = { jinja2, helm, pkl, rebuild, checks, review, start, values, size };

try {
  const named = process.argv.slice(2);
  if (!named.every((name) => name in PARTS)) throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log("| Work | Measured | Target |\n|---|---|---|");
  for (const name of named.length > 0 ? named : Object.keys(PARTS)) await PARTS[name]();
} finally {
  remove(SCRATCH);
}
