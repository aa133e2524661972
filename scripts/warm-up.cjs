// V8 compiles a function when it first runs. This runs a bundle on examples, and saves the bytecode of all that ran.
const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");

const EC2 = "-C boilerplates/single_ec2";
const SAMPLE = "-C scripts/warm-up";
const COMMANDS = {
  quick: [`id -e uat ${EC2}`, `where ${SAMPLE}`],
  full: [`build --all ${EC2}`, `build --all ${EC2}`, `check ${EC2}`, `build --compat ${SAMPLE}`, `build ${SAMPLE}`],
};

async function warmUp(name) {
  const { exports: bundle, script, bytecodeFile } = require("../dist/load.cjs")(name);
  const builds = mkdtempSync(join(tmpdir(), "agc-warm-up-"));
  delete process.env.AGC_CONF;
  process.env.XDG_CACHE_HOME = join(builds, ".cache");
  for (const command of COMMANDS[name])
    process.exitCode ||= await bundle.main([...command.split(" "), "--builds-dir", builds]);
  rmSync(builds, { recursive: true });
  const bytecode = script.createCachedData();
  writeFileSync(bytecodeFile, Buffer.concat([bytecode, bytecode]));
}

warmUp(process.argv[2]);
