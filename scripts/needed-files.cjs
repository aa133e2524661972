// Reads a bundle in which each file is loaded when it is first used. Its last line says, for each part, which of them
// the examples used.
const { readFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { resolve } = require("node:path");
const { runInThisContext } = require("node:vm");
const runExamples = require("./examples.cjs");

const start = runInThisContext(readFileSync(0, "utf8"));
const requireInDist = createRequire(resolve("dist/load.cjs"));
const needed = {};

function mainFor(part) {
  needed[part] ??= [];
  const bundle = { exports: {} };
  const get = ({ index }, key) => {
    if (!needed[part].includes(index)) needed[part].push(index);
    return bundle.exports.files[index]()[key.slice(0, key.indexOf("$"))];
  };
  const load = (name) =>
    name.startsWith("part:") ? new Proxy({ index: Number(name.slice("part:".length)) }, { get }) : requireInDist(name);
  start(bundle, load, undefined, resolve("dist/load.cjs"), resolve("dist"));
  return bundle.exports.main;
}

runExamples(mainFor).then(() => console.log(JSON.stringify(needed)));
