import { existsSync } from "node:fs";
import { join } from "node:path";
import { AgcError, errors, fail, format, type Paint, store } from "../../index.js";
import type { Command, Context } from "../command.js";
import { CONF_VARIABLES } from "../flags.js";

export const verify: Command = {
  name: "verify",
  summary: "check a build against its manifest, with no sources",
  description: "It exits 1 if the build is missing or interrupted, or if one of its files was edited or deleted.",
  arguments: [
    { usage: "[build]", help: "an id or a folder; the default is the current build", complete: ["builds", "folders"] },
  ],
  examples: [
    ["agc verify prod/12", "check a build, retired or not"],
    ["agc verify /srv/release && /srv/release/create_stack.sh", "check a copy before it is deployed"],
  ],
  variables: CONF_VARIABLES,
  async run(context) {
    const { folder, id } = await chooseBuild(context);
    const found = store.verify(folder);
    if (found.damage) throw new AgcError([found.damage]);
    const { paint } = context.terminal;
    const fault = faultOf(found, id);
    const verdict = fault ? paint("red", fault) : `${paint("green", "ok")}, ${format.count(found.intact, "file")}`;
    const lines = [`${paint("bold", id ?? folder)}: ${verdict}`, ...fileLines(found, paint)];
    context.terminal.write(`${lines.join("\n")}\n`);
    return fault ? 1 : 0;
  },
};

async function chooseBuild(context: Context): Promise<{ folder: string; id?: string }> {
  const [wanted] = context.args;
  // A copy of a build needs no project round it.
  if (wanted !== undefined && existsSync(join(wanted, store.MANIFEST))) return { folder: wanted };
  const project = await context.project();
  if (wanted === undefined) {
    if (project.confFiles.length === 0 && existsSync(store.MANIFEST)) return { folder: "." };
    const { id } = await context.conf();
    return { folder: join(project.buildsDir, id), id };
  }
  const builds = store.listBuilds(project);
  const isNumber = builds.some(({ number }) => number === wanted);
  const id = isNumber ? `${(await context.conf()).name}/${wanted}` : wanted.replace(/\/$/, "");
  const build = builds.findLast((one) => one.id === id) ?? (existsSync(wanted) ? { folder: wanted } : undefined);
  const hint =
    errors.didYouMean(
      id,
      builds.map((one) => one.id),
    ) ?? "`agc list` shows the builds";
  return build ?? fail(`there is no build or folder \`${id}\``, { hint });
}

function faultOf({ state, ok, id }: store.Verification, wanted: string | undefined): string | undefined {
  if (state === "missing") return "no build is there; `agc build` makes it";
  if (state === "no-manifest") return `has no ${store.MANIFEST} to check it by`;
  if (state === "interrupted") return "interrupted while it was being written; `agc build` completes it";
  if (wanted !== undefined && id !== wanted) return `its manifest is that of ${id}`;
  return ok ? undefined : "differs from its manifest";
}

function fileLines({ edited, missing, foreign }: store.Verification, paint: Paint): string[] {
  return [
    ...edited.map((path) => paint("yellow", `  edited   ${path}`)),
    ...missing.map((path) => paint("red", `  missing  ${path}`)),
    ...foreign.map((path) => paint("dim", `  other    ${path} (not made by agc)`)),
  ];
}
