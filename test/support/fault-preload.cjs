// Loaded with `node --require`. It counts the calls that change the disk, and makes one of them go wrong.
// FAULT_AT is the call, from 1; FAULT_KIND is what happens there; FAULT_LOG is a file that gets a line for each call.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");

const CHANGES = "writeFile appendFile copyFile cp rename unlink rm rmdir mkdir mkdtemp chmod symlink link".split(" ");
/** The calls that need room on the disk. */
const GROWS = /^(writeFile|appendFile|copyFile|cp|mkdir|mkdtemp|symlink|link)$/;

const { FAULT_AT, FAULT_KIND, FAULT_LOG } = process.env;
// Programs that the command starts are left alone.
for (const name of ["FAULT_AT", "FAULT_KIND", "FAULT_LOG"]) delete process.env[name];
const log = FAULT_LOG && fs.openSync(FAULT_LOG, "w");
const { writeFileSync } = fs;
let calls = 0;
let depth = 0;

function refuse(code, name, path) {
  throw Object.assign(new Error(`${code}: injected, ${name} '${path}'`), { code, syscall: name, path });
}

/** A write that is cut short leaves half of its bytes behind. */
function writeHalf(name, [path, data, options]) {
  if (name === "writeFile") writeFileSync(path, Buffer.from(data).subarray(0, data.length >> 1), options);
}

function before(name, args) {
  const now = ++calls === Number(FAULT_AT);
  if (log) fs.writeSync(log, `${name} ${JSON.stringify(args[0])}\n`);
  if (!(calls >= Number(FAULT_AT))) return;
  if (FAULT_KIND === "EACCES" || FAULT_KIND === "EROFS") refuse(FAULT_KIND, name, args[0]);
  if (FAULT_KIND === "ENOSPC" && (now || GROWS.test(name))) {
    if (now) writeHalf(name, args);
    refuse("ENOSPC", name, args[0]);
  }
  if (!now) return;
  if (FAULT_KIND.startsWith("E")) refuse(FAULT_KIND, name, args[0]);
  if (FAULT_KIND === "SIGKILL") writeHalf(name, args);
  process.kill(process.pid, FAULT_KIND);
}

/** Only the outermost call counts, since Node builds some of these on others. */
function watched(name, real, args) {
  depth++;
  try {
    // The rebuild record may fail to be written, and has tests of its own.
    if (depth === 1 && !String(args[0]).includes("/.cache/agc")) before(name, args);
    return real(...args);
  } finally {
    depth--;
  }
}

for (const name of CHANGES) {
  const [sync, promised] = [fs[`${name}Sync`], fs.promises[name]];
  fs[`${name}Sync`] = (...args) => watched(name, sync, args);
  fs.promises[name] = async (...args) => watched(name, promised, args);
}
syncBuiltinESMExports();
