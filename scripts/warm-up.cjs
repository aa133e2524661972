// V8 compiles a function when it first runs. This builds an example, and then saves the bytecode of all that ran.
const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { bundle, script, bytecodeFile } = require("../dist/load.cjs");

async function warmUp() {
  const builds = mkdtempSync(join(tmpdir(), "agc-warm-up-"));
  for (const command of ["where -e uat", "build --all", "check"]) {
    await bundle.main([...command.split(" "), "-C", "boilerplates/single_ec2", "--builds-dir", builds]);
  }
  rmSync(builds, { recursive: true });
  writeFileSync(bytecodeFile, script.createCachedData());
}

warmUp();
