// Loads bundle.cjs as `require` would, but sooner.
const { readFileSync } = require("node:fs");
const { Script } = require("node:vm");

/** Written once, by the build. Its name ties it to this very bundle and this V8; any other Node goes without. */
const bytecodeFile = `${__dirname}/BUNDLE_DIGEST-${process.versions.v8}-${process.platform}-${process.arch}.v8`;

function readBytecode() {
  try {
    return readFileSync(bytecodeFile);
  } catch {
    return undefined;
  }
}

/** Each of these takes Node milliseconds to load, so it is loaded when it is first used, not when it is imported. */
const SLOW = /^(?:node:)?(?:child_process|crypto|module|os|timers\/promises|util|zlib)$/;

function lazyRequire(name) {
  return SLOW.test(name) ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name);
}

const filename = `${__dirname}/bundle.cjs`;
const source = `(function (module, require, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`;
const script = new Script(source, { filename, cachedData: readBytecode() });
const loaded = { exports: {} };
script.runInThisContext()(loaded, lazyRequire, filename, __dirname);

module.exports = { bundle: loaded.exports, script, bytecodeFile };
