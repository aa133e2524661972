// V8 compiles a function when it first runs. This runs a bundle on an example, and saves the bytecode of all that ran.
const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");

const COMMANDS = {
  quick: ["id -e uat", "where -e uat"],
  full: ["build --all --force --compat", "build --all", "check"],
};

async function warmUp(name) {
  const { exports: bundle, script, bytecodeFile } = require("../dist/load.cjs")(name);
  const builds = mkdtempSync(join(tmpdir(), "agc-warm-up-"));
  for (const command of COMMANDS[name]) {
    await bundle.main([...command.split(" "), "-C", "boilerplates/single_ec2", "--builds-dir", builds]);
  }
  rmSync(builds, { recursive: true });
  writeFileSync(bytecodeFile, script.createCachedData());
}

warmUp(process.argv[2]);
