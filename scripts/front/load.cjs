// Loads a bundle as `require` would, but sooner.
const { closeSync, fstatSync, openSync, readFileSync, readSync } = require("node:fs");
const { Script } = require("node:vm");

/** The build fills this in. It differs whenever the code does. */
const DIGEST = "BUNDLE_DIGEST";

/** What takes milliseconds to load is loaded when one of its exports is first used, not when it is imported. */
const SLOW = /^(?:node:(?!fs$|path$)|crypto$|os$|fs\/promises$|chokidar$|\.\/vendor\/noble-|\.\/import-module)/;

function lazyRequire(name) {
  if (!SLOW.test(name)) return require(name);
  let loaded;
  const real = () => (loaded ??= require(name));
  return new Proxy(
    {},
    {
      get: (_, key) => (key === "__esModule" ? undefined : real()[key]),
      ownKeys: () => Object.keys(real()),
      getOwnPropertyDescriptor: (_, key) => ({ get: () => real()[key], enumerable: true, configurable: true }),
    },
  );
}

/**
 * V8 trusts bytecode, and crashes if it is damaged. So the file holds it twice, and counts only if the copies agree: to
 * compare them takes a tenth of the time that loading a checksum would.
 */
function readBytecode(path) {
  let file;
  try {
    file = openSync(path, "r");
    const bytecode = Buffer.allocUnsafeSlow(fstatSync(file).size >> 1);
    const chunk = Buffer.allocUnsafeSlow(1 << 15);
    readSync(file, bytecode);
    for (let at = 0; at < bytecode.length; at += chunk.length) {
      const expected = bytecode.subarray(at, at + chunk.length);
      if (!expected.equals(chunk.subarray(0, readSync(file, chunk)))) return undefined;
    }
    return bytecode;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** By name. A plugin that imports the library must get the very classes that the command has. */
const bundles = new Map();

module.exports = (name) => {
  if (!bundles.has(name)) bundles.set(name, load(name));
  return bundles.get(name);
};

function load(name) {
  const filename = `${__dirname}/${name}.cjs`;
  // The build writes this once. Its name ties it to this very bundle and this V8; any other Node goes without.
  const bytecodeFile = `${__dirname}/${name}-${DIGEST}-${process.versions.v8}-${process.platform}-${process.arch}.v8`;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: readBytecode(bytecodeFile) });
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, lazyRequire, filename, __dirname, DIGEST);
  return { exports: loaded.exports, script, bytecodeFile };
}
