// Cold builds against other tools. A race is fair only if both sides made the same files, so each is checked.
import { deepStrictEqual } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { parse } from "yaml";
import { writeEntriesFleet, writeFleet } from "./fleet.mjs";
import { writeHelmFleet } from "./helm.mjs";
import { cold, newFolder, ROUNDS, race, remove } from "./jobs.mjs";
import { PYTHON } from "./measure.mjs";
import { writePklFleet } from "./pkl.mjs";

const ONE = { name: "live-2", id: "live-2/3" };
const read = (...path) => readFileSync(join(...path), "utf8");

function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map((entry) => relative(folder, join(entry.parentPath, entry.name)));
}

export function jinja2() {
  const [fleet, small, out] = [writeFleet(newFolder(), 40, 25), writeFleet(newFolder(), 1, 3), newFolder()];
  const baseline = (cwd) => ({
    cwd,
    command: [PYTHON, resolve("bench/baseline.py"), ".", out],
    prepare: () => remove(out),
  });
  race("6,000 files, `--compat`", cold(fleet, "--all --compat"), baseline(fleet), "Jinja2", { target: 1.3 });
  for (const path of filesIn(out).filter((one) => !one.endsWith("module.yaml")))
    deepStrictEqual(read(fleet, "_builds", path), read(out, path), path);
  race("6,000 files, outputs validated and read back", cold(fleet), baseline(fleet), "Jinja2");
  race("18 files, `--compat`", cold(small, "--all --compat"), baseline(small), "Jinja2", { rounds: ROUNDS * 4 });
}

function against(name, writePeer) {
  const [fleet, cwd] = [writeEntriesFleet(newFolder(), 40, 25), newFolder()];
  const peer = writePeer(cwd, 40, 25, ONE.name);
  const job = (command) => ({ cwd, command, prepare: () => remove(join(cwd, "out")) });
  race("entries, 25 environments", cold(fleet), job(peer.all), name);
  race("entries, one environment", cold(fleet, `-e ${ONE.name}`), job(peer.one), name);
  const built = join(fleet, "_builds", ONE.id, "apps");
  for (const path of filesIn(built)) {
    const [ours, theirs] = [read(built, path), read(cwd, peer.pathOf(ONE.name, path))];
    if (/\.(?:yaml|json)$/.test(path)) deepStrictEqual(parse(theirs), parse(ours), path);
    else deepStrictEqual(peer.wrapsText ? parse(theirs).text : theirs, ours, path);
  }
}

export const helm = () => against("Helm", writeHelmFleet);
export const pkl = () => against("Pkl", writePklFleet);
