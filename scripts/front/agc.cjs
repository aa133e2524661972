#!/usr/bin/env node
require("./load.cjs")("start")
  .exports.main(process.argv.slice(2))
  .then((code) => {
    process.exitCode = code;
  });
