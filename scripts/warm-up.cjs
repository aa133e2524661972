// V8 compiles a function when it first runs. This runs the examples, and saves the bytecode of all that ran.
const { readdirSync, writeFileSync } = require("node:fs");
const load = require("../dist/load.cjs");
const runExamples = require("./examples.cjs");

runExamples(() => load("start").exports.main).then(() => {
  for (const name of readdirSync("dist/parts")) {
    const { script, bytecodeFile } = load(name.slice(0, name.indexOf("-")));
    const bytecode = script.createCachedData();
    writeFileSync(bytecodeFile, Buffer.concat([bytecode, bytecode]));
  }
});
