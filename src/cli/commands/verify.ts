import { existsSync } from "node:fs";
import { join } from "node:path";
import { AgcError, type Conf, errors, fail, findConf, format, type Paint, projects, store } from "../../index.js";
import { asBuildId } from "../build-id.js";
import type { Command, Context, Terminal } from "../command.js";
import { CONF_VARIABLES, MANY_CONF_FLAGS, type ManyConfFlags } from "../flags.js";

interface Target {
  readonly folder: string;
  readonly id?: string;
}

export const verify: Command<ManyConfFlags> = {
  name: "verify",
  summary: "check a build against its manifest, with no sources",
  description: "It exits 1 if the build is missing or interrupted, or if one of its files was edited or deleted.",
  arguments: [
    {
      usage: "[build]",
      help: "an id, an environment or a folder; the default is the current build",
      complete: ["builds", "environments", "folders"],
    },
  ],
  flags: MANY_CONF_FLAGS,
  examples: [
    ["agc verify prod/12", "check a build, retired or not"],
    ["agc verify /srv/release && /srv/release/create_stack.sh", "check a copy before it is deployed"],
  ],
  variables: CONF_VARIABLES,
  async run(context) {
    const passed = (await chooseBuilds(context)).map((target) => verifyOne(target, context.terminal));
    return passed.every(Boolean) ? 0 : 1;
  },
};

function verifyOne({ folder, id }: Target, terminal: Terminal): boolean {
  const found = store.verify(folder);
  if (found.damage) throw new AgcError([found.damage]);
  const { paint } = terminal;
  const fault = faultOf(found, id);
  const verdict = fault ? paint("red", fault) : `${paint("green", "ok")}, ${format.count(found.intact, "file")}`;
  const lines = [`${paint("bold", id ?? folder)}: ${verdict}`, ...fileLines(found, paint)];
  terminal.write(`${lines.join("\n")}\n`);
  return fault === undefined;
}

async function chooseBuilds(context: Context<ManyConfFlags>): Promise<Target[]> {
  const [wanted] = context.args;
  if (wanted !== undefined && context.choosesMany)
    fail("`verify` takes either one build, or flags that choose several");
  // A copy of a build needs no project round it.
  if (wanted !== undefined && existsSync(join(wanted, store.MANIFEST))) return [{ folder: wanted }];
  const project = await context.project();
  const currentOf = ({ inUse: id }: Conf): Target => ({ folder: join(project.buildsDir, id), id });
  if (wanted === undefined) {
    if (project.confFiles.length === 0 && existsSync(store.MANIFEST)) return [{ folder: "." }];
    return (await context.confs()).map(currentOf);
  }
  if (projects.confNames(project).includes(wanted)) return [currentOf(findConf(project, wanted))];
  const [id, builds] = [await asBuildId(wanted, context), store.listBuilds(project)];
  const build = builds.findLast((one) => one.id === id) ?? (existsSync(wanted) ? { folder: wanted } : undefined);
  const ids = builds.map((one) => one.id);
  const hint = errors.didYouMean(id, ids) ?? "`agc list` shows the builds";
  return [build ?? fail(`there is no build or folder \`${id}\``, { hint })];
}

function faultOf({ state, ok, id, converted }: store.Verification, wanted: string | undefined): string | undefined {
  if (state === "missing") return "no build is there; `agc build` makes it";
  if (state === "no-manifest") return `has no ${store.MANIFEST} to check it by`;
  if (state === "interrupted") return "interrupted while it was being written; `agc build` completes it";
  if (wanted !== undefined && id !== wanted) return `its manifest is that of ${id}`;
  if (converted.length > 0) return `has other line ends than agc wrote: ${store.LINE_ENDS_CAUSE}`;
  return ok ? undefined : "differs from its manifest";
}

function fileLines({ edited, converted, missing, foreign }: store.Verification, paint: Paint): string[] {
  const isConverted = new Set(converted);
  return [
    ...edited.filter((path) => !isConverted.has(path)).map((path) => paint("yellow", `  edited   ${path}`)),
    ...missing.map((path) => paint("red", `  missing  ${path}`)),
    ...foreign.map((path) => paint("dim", `  other    ${path} (not made by agc)`)),
    ...(converted.length > 0 ? [`  to fix it, ${store.LINE_ENDS_FIX}`] : []),
  ];
}
