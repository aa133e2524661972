#!/usr/bin/env node
require("./load.cjs")("start")
  .exports.main(process.argv.slice(2))
  .then((code) => {
    process.exitCode = code;
    // Once nothing is left to do, this is quicker than letting Node free all that it holds. A plugin may have more.
    if (process.listenerCount("beforeExit") === 0) process.once("beforeExit", () => process.exit());
  });
