#!/usr/bin/env node
async function run() {
  try {
    process.exitCode = await require("./load.cjs")("start").exports.main(process.argv.slice(2));
  } catch (error) {
    // `main` reports every error, unless the part that does so cannot be loaded.
    console.error(`agc: error: ${error.message}`);
    process.exitCode = 2;
  }
  // Once nothing is left to do, this is quicker than letting Node free all that it holds. A plugin may have more.
  if (process.listenerCount("beforeExit") === 0) process.once("beforeExit", () => process.exit());
}

run();
