import { type Conf, format, readConf, store } from "../../index.js";
import type { Command, Context } from "../command.js";
import { namedConf } from "../context.js";
import { CONF_VARIABLES, type GlobalFlags } from "../flags.js";
import { withoutInterruption } from "../signals.js";

export const retire: Command<GlobalFlags> = {
  name: "retire",
  summary: "move a build to _retired/<name>/<number>",
  description: "If it is the current build, the conf goes on to its next number.",
  arguments: [{ usage: "[build]", help: "a number or an id; the default is the current build", complete: "builds" }],
  examples: [
    ["agc retire -e uat", "retire the current build, and start the next"],
    ["agc retire prod/3", "retire an earlier build"],
  ],
  variables: CONF_VARIABLES,
  async run(context) {
    const project = await context.project();
    const { id, conf } = await chooseBuild(context);
    const { from, to, next } = await withoutInterruption(() => store.retire(project, id, conf));
    const lines = [`retired ${id} to ${format.path(to)}`];
    if (next) lines.push(`the current build is now ${next.id}`);
    const renumber = next ? `, and set number back to ${conf?.number} in ${next.file}` : "";
    lines.push(`to undo: mv ${format.shellWord(format.path(to))} ${format.shellWord(format.path(from))}${renumber}`);
    context.terminal.write(`${lines.join("\n")}\n`);
    return 0;
  },
};

/** A whole id needs no conf to be chosen, and may be the current build of any. */
async function chooseBuild(context: Context<GlobalFlags>): Promise<{ id: string; conf?: Conf }> {
  const wanted = context.args[0]?.replace(/\/+$/, "");
  if (!wanted?.includes("/")) {
    const conf = await context.conf();
    return { id: `${conf.name}/${wanted ?? conf.number}`, conf };
  }
  const project = await context.project();
  const named = namedConf(project, context.flags);
  const confs = named?.id === wanted ? [named] : project.confFiles.map((file) => readConf(project, file));
  return { id: wanted, conf: confs.find(({ id }) => id === wanted) };
}
