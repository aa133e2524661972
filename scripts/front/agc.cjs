#!/usr/bin/env node
// Each output is a Buffer, and to make a pool of them every 8 KB is slow.
Buffer.poolSize = 128 * 1024;

const words = process.argv.slice(2);

require("./load.cjs")(words[0] === "id" || words[0] === "where" ? "quick" : "full")
  .exports.main(words)
  .then((code) => {
    process.exitCode = code;
  });
