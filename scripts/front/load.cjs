// Loads a part of agc as `require` would, but sooner.
const { closeSync, fstatSync, openSync, readSync } = require("node:fs");
const { Script } = require("node:vm");

/** The build fills this in. It differs whenever the code does. */
const DIGEST = "BUNDLE_DIGEST";

/** What takes milliseconds to load is loaded when one of its exports is first used, not when it is imported. */
const SLOW = /^(?:node:(?!fs$|path$)|crypto$|os$|fs\/promises$|chokidar$|\.\/vendor\/noble-|\.\/import-module)/;

function lazyRequire(name) {
  if (name.startsWith("part:")) return sharedBy(name.slice("part:".length));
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

/** Every file is read into this. V8 copies what it keeps, and fresh memory is slow to get. */
let room = Buffer.allocUnsafeSlow(1 << 20);
const CHUNK = Buffer.allocUnsafeSlow(1 << 16);

/** Gives `work` an open file, and its first bytes: that `share` of them. */
function withStart(path, share, work) {
  const file = openSync(path, "r");
  try {
    const length = Math.floor(fstatSync(file).size * share);
    if (length > room.length) room = Buffer.allocUnsafeSlow(length);
    let filled = 0;
    for (let got = 1; got > 0 && filled < length; filled += got) got = readSync(file, room, filled, length - filled);
    return work(room.subarray(0, filled), file);
  } finally {
    closeSync(file);
  }
}

function readSource(path) {
  try {
    return withStart(path, 1, (bytes) => bytes.toString("latin1"));
  } catch (cause) {
    throw new Error(`agc cannot read its own file ${path}: if it was upgraded meanwhile, run it again`, { cause });
  }
}

/**
 * V8 trusts bytecode, and crashes if it is damaged. So the file holds it twice, and counts only if the copies agree: to
 * compare them takes a tenth of the time that loading a checksum would.
 */
function readBytecode(path) {
  try {
    return withStart(path, 1 / 2, (bytecode, file) => {
      for (let at = 0; at < bytecode.length; at += CHUNK.length) {
        const expected = bytecode.subarray(at, at + CHUNK.length);
        if (!expected.equals(CHUNK.subarray(0, readSync(file, CHUNK)))) return undefined;
      }
      return bytecode;
    });
  } catch {
    return undefined;
  }
}

/** By name. A plugin that imports the library must get the very classes that the command has. */
const parts = new Map();
const shared = new Map();

function partNamed(name) {
  if (!parts.has(name)) parts.set(name, load(name));
  return parts.get(name);
}

/** The names that a part shares. The first that is read loads it, and puts them all in the place of the proxy. */
function sharedBy(name) {
  if (!shared.has(name)) {
    const get = (_, key, names) => Object.setPrototypeOf(names, partNamed(name).exports.shared)[key];
    shared.set(name, Object.create(new Proxy({}, { get })));
  }
  return shared.get(name);
}

function take(name, key) {
  return partNamed(name).exports.shared[key];
}

function load(name) {
  // With the digest in its name, a run that outlasts an upgrade cannot mix two versions.
  const stem = `${__dirname}/parts/${name}-${DIGEST}`;
  const filename = `${stem}.cjs`;
  // The build writes this once. Its name ties it to this V8; any other Node goes without.
  const bytecodeFile = `${stem}-${process.versions.v8}-${process.platform}-${process.arch}.v8`;
  const script = new Script(readSource(filename), { filename, cachedData: readBytecode(bytecodeFile) });
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, lazyRequire, take, filename, __dirname, DIGEST);
  return { exports: loaded.exports, script, bytecodeFile };
}

module.exports = partNamed;
