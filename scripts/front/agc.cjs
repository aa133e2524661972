#!/usr/bin/env node
const words = process.argv.slice(2);

require("./load.cjs")(words[0] === "id" || words[0] === "where" ? "quick" : "full")
  .exports.main(words)
  .then((code) => {
    process.exitCode = code;
  });
