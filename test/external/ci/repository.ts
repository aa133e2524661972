import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "vitest";
import { AGC, sandbox } from "../../support/sandbox.js";

export const MARKER = "<!-- agc review -->\n";

export function expectPass({ code, log }) {
  expect(code, log).toBe(0);
}

/** A sandbox whose `shell` has no `agc` on its PATH. Its home holds a tarball, whose `agc` is the built one. */
export function workplace() {
  const box = sandbox({
    "../package/package.json": JSON.stringify({ name: "agile-conf", version: "1.0.0", bin: { agc: "agc.cjs" } }),
    "../package/agc.cjs": `#!/usr/bin/env node\nrequire(${JSON.stringify(AGC)});\n`,
  });
  const env = {
    ...Object.fromEntries(Object.entries(box.env).filter(([name]) => /^(?:HOME|GIT_.*)$/.test(name))),
    PATH: `${box.home}/mocks:${dirname(process.execPath)}:/usr/bin:/bin`,
    npm_config_offline: "true",
    npm_config_audit: "false",
    npm_config_update_notifier: "false",
  };

  /** It does not block, so a server in this process can answer the script. */
  async function shell(script, { cwd = box.root, variables = {}, pipefail = true } = {}) {
    const args = ["-e", ...(pipefail ? ["-o", "pipefail"] : []), "-c", `exec 2>&1\n${script}`];
    const child = spawn("bash", args, { cwd, env: { ...env, ...variables }, stdio: ["ignore", "pipe", "ignore"] });
    const [log, [code]] = await Promise.all([text(child.stdout), once(child, "close")]);
    return { code, log };
  }

  async function must(script, options) {
    const { code, log } = await shell(script, options);
    if (code !== 0) throw new Error(`exit ${code} from ${script}\n${log}`);
    return log.trim();
  }

  box.sh("cd; tar -czf agile-conf-1.0.0.tgz package");
  return { box, shell, must };
}

/** A project made from a boilerplate, with agc pinned, in a git repository that stands for the forge's. */
export async function repository({ boilerplate = "kubernetes", folder = "." } = {}) {
  const { box, shell, must } = workplace();
  box.ok("create", boilerplate, folder);
  await must(`git init -qb main; cd ${folder}; cp ~/*.tgz .; npm install --save-dev ./*.tgz
    make all; git add -A; git commit -qm start`);
  let clones = 0;
  return {
    box,
    shell,
    must,
    /** Runs a script in the project on a branch, which starts from main if it is new, and gives the commit of the result. */
    commit: (branch, script) =>
      must(`git switch -q ${branch} 2> /dev/null || git switch -qc ${branch} main
        (cd ${folder}; PATH=$PWD/node_modules/.bin:$PATH; ${script}) > ../log 2>&1 || { cat ../log; exit 1; }
        git add -A; git commit -qm change; git rev-parse HEAD`),
    /** The commit that a forge makes to try a branch: main is its first parent. */
    merge: (branch) =>
      must(`git switch -q --detach main; git merge -q --no-ff -m merge ${branch} > ../log; git rev-parse HEAD`),
    /** As both forges' runners do: every branch at depth 0, and else only the commit. */
    async checkOut(commit, depth, origin = box.root) {
      const clone = `${box.home}/clone-${++clones}`;
      const what = depth === 0 ? "'+refs/heads/*:refs/remotes/origin/*'" : `--depth ${depth}`;
      await must(`git init -q ${clone}; cd ${clone}; git remote add origin file://${origin}
        git fetch -q origin ${what} ${commit}; git checkout -q --detach ${commit}`);
      return clone;
    },
  };
}

/** A change to the kubernetes boilerplate. */
export const bump = (environment, tag) => `agc set -e ${environment} apps.versions.web=${tag}; agc release`;
