import { spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const REPO = fileURLToPath(new URL("../..", import.meta.url));
export const AGC = join(REPO, "dist/agc.cjs");

/** Three environments and an empty project.yaml. */
export const START = {
  "conf_uat.yaml": "name: uat\nnumber: 1\n",
  "conf_prod.yaml": "name: prod\nnumber: 1\n",
  "conf_prod-2.yaml": "name: prod-2\nnumber: 1\n",
  "project.yaml": "",
};

const DROPPED = /^(AGC|SOPS|EJSON|XDG_|GIT_|NODE_EXTRA_CA_CERTS|GITHUB_|FORCE_COLOR|NO_COLOR|MAKE|CI$)/;

/** A scratch folder with these files, in which the built `agc` runs. It is removed when the test ends. */
export function sandbox(files = {}, variables = {}) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "agc-test-")));
  onTestFinished(() => rmSync(home, { recursive: true, force: true }));
  const root = join(home, "p");
  const path = (name = "") => join(root, name);
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    }
  };
  mkdirSync(root);
  write({ ...files, "../bin/agc": `#!/bin/sh\nexec "${process.execPath}" "${AGC}" "$@"\n` });
  chmodSync(path("../bin/agc"), 0o755);
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !DROPPED.test(name))),
    PATH: `${home}/bin:${process.env.PATH}`,
    HOME: home,
    AGC_HOME: join(home, "agc-home"),
    GIT_AUTHOR_NAME: "test",
    GIT_AUTHOR_EMAIL: "test@example.test",
    GIT_COMMITTER_NAME: "test",
    GIT_COMMITTER_EMAIL: "test@example.test",
    ...variables,
  };
  const run = (command, args, options = {}) => {
    const done = spawnSync(command, args, {
      cwd: root,
      encoding: "utf8",
      maxBuffer: 1 << 28,
      timeout: 100_000,
      ...options,
      env: { ...env, ...options.env },
    });
    return { code: done.status, out: done.stdout, err: done.stderr };
  };
  const agc = (...args) => run(process.execPath, [AGC, ...args]);
  return {
    home,
    root,
    env,
    path,
    write,
    run,
    agc,
    /** Runs agc, and gives its output. Any exit but 0 fails the test. */
    ok(...args) {
      const { code, out, err } = agc(...args);
      if (code !== 0) throw new Error(`agc ${args.join(" ")} exited ${code}:\n${err}`);
      return out;
    },
    /** Runs agc, and gives its errors. Any exit but 2 fails the test. */
    fails(...args) {
      const { code, out, err } = agc(...args);
      if (code !== 2) throw new Error(`agc ${args.join(" ")} exited ${code}, not 2:\n${out}${err}`);
      return err;
    },
    sh: (script, options) => run("bash", ["-eo", "pipefail", "-c", script], options),
    read: (name) => readFileSync(path(name), "utf8"),
    has: (name) => existsSync(path(name)),
    /** The files below a folder, sorted. */
    list: (name) =>
      readdirSync(path(name), { recursive: true, withFileTypes: true })
        .filter((entry) => !entry.isDirectory())
        .map((entry) => relative(path(name), join(entry.parentPath, entry.name)))
        .sort(),
  };
}

/** A sandbox that holds `START` and these files, with uat selected. */
export function project(files = {}, variables = {}) {
  return sandbox({ ...START, ...files }, { AGC_CONF: "conf_uat.yaml", ...variables });
}
