import { execFileSync, spawnSync } from "node:child_process";
import { AgcError, allConfs, check, findConf, openProject, releases } from "../../src/index.js";
import { sandbox } from "../support/sandbox.js";

export const SETTINGS = "releaseBranch: main\ncurrentDir: _current\nwriteModuleYaml: false\n";
export const conf = (name, number, more = "") => `name: ${name}\nnumber: ${number}\n${more}`;
const FILES = {
  ".agcrc.yaml": SETTINGS,
  "conf_uat.yaml": conf("uat", 1),
  "conf_prod.yaml": conf("prod", 1),
  "m/a.tpl": "a1\n",
  "m/b.tpl": "b1 in {{ conf.number }}\n",
};

/** A project in a sub-folder of a repository, with build 1 of uat and prod on main. Its commands run in process. */
export async function released(files = {}) {
  const box = sandbox({ ...FILES, ...files });
  const options = { cwd: box.root, env: { ...box.env, GIT_EDITOR: "true" } };
  const git = (...args) => execFileSync("git", args, { ...options, encoding: "utf8", stdio: "pipe" });
  const open = () => openProject({ root: box.root });
  /** Gives the plan that it carried out. */
  const carryOut = async (planOf, flags) => {
    const project = await open();
    const plan = await planOf(project);
    await releases.apply(project, plan, flags);
    return plan;
  };
  const team = {
    ...box,
    git,
    open,
    /** Whether a command stopped, as at a conflict. */
    stops: (...args) => spawnSync("git", args, options).status !== 0,
    release: (flags = {}) => carryOut((project) => releases.planRelease(project, flags), flags),
    pin: (number) => carryOut((project) => releases.planPin(project, [findConf(project, "prod")], number)),
    unpin: () => carryOut((project) => releases.planUnpin(project, [findConf(project, "prod")])),
    rollback: () => carryOut((project) => releases.planRollback(project, [findConf(project, "prod")])),
    commit() {
      git("add", "-A", ".");
      git("commit", "-qm", "work");
    },
    async ship(more = {}) {
      box.write(more);
      await team.release();
      team.commit();
    },
    /** What `check` finds, as `id kind`. */
    async faults(flags = { exact: true }) {
      const project = await open();
      const verdicts = await check(project, allConfs(project), flags);
      return verdicts.flatMap(({ id, faults }) => faults.map(({ kind }) => `${id} ${kind}`));
    },
    /** The outputs in a folder, joined. */
    outputs: (folder) =>
      box
        .list(`${folder}/m`)
        .map((name) => box.read(`${folder}/m/${name}`))
        .join(""),
  };
  git("init", "-qb", "main", "..");
  box.write({ "../.git/info/exclude": "/*\n!/p\n" });
  await team.ship();
  return team;
}

export const wordsOf = (diagnostics) => diagnostics.map(({ message, hint }) => `${message}; ${hint}`).join("\n");

/** The words of the error that some work must end in. */
export async function refusalOf(work) {
  const error = await work.then(
    () => new Error("it was not refused"),
    (thrown) => thrown,
  );
  if (!(error instanceof AgcError)) throw error;
  return wordsOf(error.diagnostics);
}
