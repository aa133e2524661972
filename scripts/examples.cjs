// Everyday commands. They say which files go into which part of the bundle, and which functions get bytecode.
const { mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");

const EC2 = "-C boilerplates/single_ec2";
const SAMPLE = "-C scripts/warm-up";

/** In order, each with the part that is to hold what it needs, if any is. */
const EXAMPLES = [
  ["start", `id -e uat ${EC2}`],
  ["start", `where ${SAMPLE}`],
  ["start", `id --compat ${SAMPLE}`],
  ["build", `build --all ${EC2}`],
  ["rebuild", `build --all ${EC2}`],
  [undefined, `check ${EC2}`],
  ["build", `build --compat ${SAMPLE}`],
  ["build", `build ${SAMPLE}`],
];

/** `mainFor` gives agc's `main` for an example of a part. */
module.exports = async function runExamples(mainFor) {
  const builds = mkdtempSync(join(tmpdir(), "agc-examples-"));
  for (const name of Object.keys(process.env)) if (name.startsWith("AGC_")) delete process.env[name];
  process.env.XDG_CACHE_HOME = join(builds, ".cache");
  for (const [part, command] of EXAMPLES)
    process.exitCode ||= await mainFor(part)([...command.split(" "), "--builds-dir", builds]);
  rmSync(builds, { recursive: true });
};
