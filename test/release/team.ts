// A team at work on one project in a real repository. The oracle reads what is committed with git alone.

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import fc from "fast-check";
import { expect } from "vitest";
import { AgcError, allConfs, check, diff, edit, findConf, openProject, releases, store } from "../../src/index.js";
import { sandbox } from "../support/sandbox.js";

const NAMES = ["uat", "prod"];
const BRANCHES = ["ann", "bob", "cat"];
/** Far enough apart for git to join edits to them, in the sources and in the outputs alike. */
const SLOTS = ["one", "two", "three"];
const spaced = (lines) => `${lines.join("\n#\n#\n")}\n`;

const branch = fc.constantFrom(...BRANCHES);
const name = fc.constantFrom(...NAMES);
const step = (kind, fields) => fc.record({ kind: fc.constant(kind), branch, ...fields });
const weighted = (weight, arbitrary) => ({ weight, arbitrary });
const STEP = fc.oneof(
  weighted(4, step("edit", { slot: fc.nat(2), value: fc.nat(3) })),
  weighted(4, step("set", { slot: fc.nat(2), value: fc.nat(3), name })),
  weighted(1, step("toggleFile", { slot: fc.nat(1) })),
  weighted(1, step("undo", {})),
  weighted(3, step("catchUp", { how: fc.constantFrom("merge", "rebase", "release") })),
  weighted(5, step("land", { how: fc.constantFrom("--no-ff", "--squash") })),
  weighted(2, step("steer", { how: fc.constantFrom("pin", "rollback", "unpin"), name, onMain: fc.boolean() })),
  weighted(1, step("retire", { name })),
);

function history(length) {
  return fc.record({
    fixedPath: fc.boolean(),
    inSubFolder: fc.boolean(),
    printsNumber: fc.boolean(),
    first: fc.constantFrom("1", "008"),
    conflictStyle: fc.constantFrom("merge", "diff3"),
    steps: fc.array(STEP, { minLength: length, maxLength: length }),
  });
}

class Team {
  /** The tree of each build, from the moment that main first held it. */
  ledger = new Map();
  /** What came about, for a test to see that its histories reach the hard cases. */
  seen = new Set();

  constructor({ fixedPath, inSubFolder, printsNumber, first, conflictStyle }) {
    const conf = (one) => [`conf_${one}.yaml`, `name: ${one}\nnumber: ${first}\nupdated: 2020-01-01T00:00:00Z\n`];
    this.fixedPath = fixedPath;
    this.clock = Date.UTC(2021, 0);
    this.box = sandbox({
      ...Object.fromEntries(NAMES.map(conf)),
      ".agcrc.yaml": `releaseBranch: main\nwriteModuleYaml: false\n${fixedPath ? "currentDir: _current\n" : ""}`,
      "m/module.yaml": spaced(SLOTS.map((slot) => `${slot}: 0`)),
      "m/values.txt.tpl": spaced(SLOTS.map((slot) => `${slot}={{ ${slot} }}`)),
      "m/text.txt.tpl": spaced(SLOTS.map((slot) => `${slot} 0`)),
      "m/id.txt.tpl": printsNumber ? "{{ conf.number }} {{ conf.updated }}\n" : "none\n",
    });
    this.git("init", "-q", "-b", "main", inSubFolder ? ".." : ".");
    this.git("config", "merge.conflictStyle", conflictStyle);
  }

  git(...args) {
    return execFileSync("git", args, { cwd: this.box.root, env: this.box.env, encoding: "utf8", stdio: "pipe" });
  }

  /** For a command that may stop at a conflict. Gives whether it went through. */
  tryGit(...args) {
    return spawnSync("git", args, { cwd: this.box.root, env: { ...this.box.env, GIT_EDITOR: "true" } }).status === 0;
  }

  open() {
    return openProject({ root: this.box.root });
  }

  async play(steps) {
    await this.releaseAndCommit();
    await this.audit("main");
    // The branches all start from the first build, and so take the same numbers.
    for (const [slot, branch] of BRANCHES.entries()) await this.edit({ branch, slot, value: 9 });
    for (const one of steps) await this.audit((await this[one.kind](one)) ?? one.branch);
  }

  switchTo(target) {
    if (!this.tryGit("checkout", "-q", target)) this.git("checkout", "-qb", target, "main");
  }

  async release() {
    const project = await this.open();
    this.clock += 60_000;
    const plan = await releases.planRelease(project, { now: new Date(this.clock) });
    if (plan.restored.length > 0) this.seen.add("restored");
    if (plan.withdrawn.length > 0) this.seen.add("withdrawn");
    return { plan, reports: await releases.apply(project, plan) };
  }

  /** Only a disagreement about pins is left for a person, who here takes the pin out. */
  async settle() {
    const unmerged = this.git("diff", "--name-only", "--relative", "--diff-filter=U").split("\n");
    for (const path of unmerged.filter((one) => one.startsWith("m/"))) {
      if (!this.tryGit("checkout", "--theirs", path)) this.git("rm", "-q", path);
    }
    if (unmerged.some((path) => path.startsWith("conf_"))) this.seen.add("conflict in a conf");
    if (unmerged.some((path) => path.startsWith("_"))) this.seen.add("conflict in a build");
    try {
      await this.release();
    } catch (error) {
      const files = NAMES.map((one) => `conf_${one}.yaml`).filter((file) => this.box.read(file).includes("_pin"));
      if (!(error instanceof AgcError) || !error.diagnostics.every(({ place }) => files.includes(place?.file)))
        throw error;
      for (const file of files) this.box.write({ [file]: this.box.read(file).replace(/^_pin.*\n/gm, "") });
      await this.release();
    }
    this.git("add", "-A", ".");
  }

  async releaseAndCommit() {
    await this.settle();
    this.git("commit", "-q", "--allow-empty", "-m", "work");
  }

  async edit({ branch, slot, value }) {
    this.switchTo(branch);
    const text = this.box.read("m/text.txt.tpl");
    this.box.write({ "m/text.txt.tpl": text.replace(new RegExp(`${SLOTS[slot]} .*`), `${SLOTS[slot]} ${value}`) });
    await this.releaseAndCommit();
  }

  async set({ branch, slot, value, name }) {
    this.switchTo(branch);
    const project = await this.open();
    const assignment = { text: `m.${SLOTS[slot]}=${value}` };
    await edit.applySet(project, await edit.planSet(project, { names: [name] }, [assignment]));
    await this.releaseAndCommit();
  }

  async toggleFile({ branch, slot }) {
    this.switchTo(branch);
    const path = `m/extra/${slot}.txt`;
    if (this.box.has(path)) rmSync(this.box.path(path));
    else this.box.write({ [path]: `from ${branch}\n` });
    await this.releaseAndCommit();
  }

  async undo({ branch }) {
    this.switchTo(branch);
    this.git("restore", `--source=${this.git("merge-base", "main", "HEAD").trim()}`, "m");
    await this.releaseAndCommit();
  }

  async catchUp({ branch, how }) {
    this.switchTo(branch);
    if (how === "merge") this.tryGit("merge", "--no-commit", "main");
    if (how === "rebase") {
      for (let isDone = this.tryGit("rebase", "main"); !isDone; isDone = this.tryGit("rebase", "--continue")) {
        expect(existsSync(this.git("rev-parse", "--path-format=absolute", "--git-path", "rebase-merge").trim())).toBe(
          true,
        );
        await this.settle();
      }
    }
    await this.releaseAndCommit();
  }

  /** The branch lives on, also after a squash. */
  async land({ branch, how }) {
    this.switchTo(branch);
    this.switchTo("main");
    this.tryGit("merge", "--no-commit", how, branch);
    await this.releaseAndCommit();
    return "main";
  }

  async steer({ branch, how, name, onMain }) {
    const where = onMain ? "main" : branch;
    this.switchTo(where);
    await this.releaseAndCommit();
    const project = await this.open();
    const conf = findConf(project, name);
    const stored = this.buildsOf(name);
    if (how === "rollback" && stored[0] === conf.inUse) return where;
    const plan = { pin: releases.planPin, rollback: releases.planRollback, unpin: releases.planUnpin }[how];
    await releases.apply(project, await plan(project, [conf]));
    if (how === "rollback") expect(this.inUse("", name)).toBe(stored[stored.indexOf(conf.inUse) - 1]);
    this.seen.add(how);
    // Once the pin is off, the sources count again.
    if (how === "unpin") await this.release();
    this.git("add", "-A", ".");
    this.git("commit", "-q", "--allow-empty", "-m", how);
    return where;
  }

  async retire({ name }) {
    this.switchTo("main");
    const project = await this.open();
    const [oldest] = this.buildsOf(name);
    const { id, inUse } = findConf(project, name);
    if (oldest !== id && oldest !== inUse) await store.retire(project, oldest);
    await this.releaseAndCommit();
    return "main";
  }

  buildsOf(name) {
    const ids = [...this.builds("HEAD", ["_builds"]).keys()].filter((id) => id.startsWith(`${name}/`));
    return ids.sort((a, b) => a.split("/")[1] - b.split("/")[1]);
  }

  /** The tree of each build of a commit, by id. */
  builds(commit, shelves = ["_builds", "_retired"]) {
    const folders = shelves.flatMap((shelf) => NAMES.map((one) => `${shelf}/${one}/`));
    const lines = this.git("ls-tree", commit, "--", ...folders).matchAll(/tree (\w+)\t_\w+\/(.*)/g);
    return new Map(Array.from(lines, ([, tree, id]) => [id, tree]));
  }

  inUse(commit, name) {
    const text = commit ? this.git("show", `${commit}:./conf_${name}.yaml`) : this.box.read(`conf_${name}.yaml`);
    return `${name}/${(/^_pin: (.*)/m.exec(text) ?? /^number: (.*)/m.exec(text))[1]}`;
  }

  deployed(commit, name) {
    return this.git("rev-parse", `${commit}:./_builds/${this.inUse(commit, name)}/m`);
  }

  async audit(where) {
    const [onMain, here] = [this.builds("main"), this.builds("HEAD")];
    for (const [id, tree] of onMain) if (!this.ledger.has(id)) this.ledger.set(id, tree);
    expect(onMain).toEqual(this.ledger);
    for (const [id, tree] of here) expect([id, tree]).toEqual([id, this.ledger.get(id) ?? tree]);

    const project = await this.open();
    const confs = allConfs(project);
    for (const { name } of this.fixedPath ? confs : []) {
      expect(this.git("rev-parse", `HEAD:./_current/${name}`).trim()).toBe(here.get(this.inUse("HEAD", name)));
    }
    const comparisons = await diff(project, confs, { against: { git: "main" } });
    for (const [index, { name }] of confs.entries()) {
      const isSame = this.deployed("main", name) === this.deployed("HEAD", name);
      expect([where, name, comparisons[index].changes.length === 0]).toEqual([where, name, isSame]);
    }
    const verdicts = await check(project, confs, { exact: true });
    expect(verdicts.flatMap(({ id, faults }) => faults.map((fault) => ({ id, ...fault })))).toEqual([]);
    await this.release();
    expect(this.git("status", "--porcelain", ".")).toBe("");
  }
}

/** Plays random histories, and gives what came about in them. */
export async function playHistories({ length, ...parameters }) {
  const seen = new Set();
  const property = fc.asyncProperty(history(length), async ({ steps, ...setup }) => {
    const team = new Team(setup);
    await team.play(steps);
    for (const one of team.seen) seen.add(one);
  });
  await fc.assert(property, { ...parameters, endOnFailure: true });
  return [...seen];
}
