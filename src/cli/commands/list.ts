import { type Comparison, type Conf, diff, fail, type Project, projects, readConf, store } from "../../index.js";
import type { Command, Context, Terminal } from "../command.js";
import { MANY_CONF_FLAGS, type ManyConfFlags } from "../flags.js";

interface Flags extends ManyConfFlags {
  readonly json?: boolean;
  readonly changed?: boolean;
  readonly git?: string;
}

export const list: Command<Flags> = {
  name: "list",
  summary: "list the environments and their builds",
  flags: [
    { usage: "--json", help: "print an array with one object for each conf" },
    { usage: "--changed", help: "only those that would be deployed differently; needs --git" },
    { usage: "--git <ref>", help: "the commit that --changed compares with; REF... is the merge base" },
    ...MANY_CONF_FLAGS,
  ],
  examples: [
    ["agc list", "see what is built and what is retired"],
    [
      "agc list --changed --git HEAD^ --json | jq -c 'map(select(.removed | not).environment)'",
      "make a job matrix for CI",
    ],
  ],
  async run(context) {
    const { flags, terminal } = context;
    if ((flags.git === undefined) === (flags.changed === true)) fail("`--changed` and `--git REF` go together");
    const project = await context.project();
    const environments =
      flags.git === undefined ? await chosen(project, context) : await changed(project, flags.git, context);
    const isWhole = !flags.changed && !context.choice();
    if (flags.json) terminal.write(`${JSON.stringify(environments, null, 2)}\n`);
    else if (flags.changed && environments.length === 0) terminal.say("no environment has changed");
    else printTable([...environments.map(rowOf), ...(isWhole ? rowsWithoutConf(project, environments) : [])], terminal);
    return 0;
  },
};

interface Environment {
  readonly environment: string;
  readonly conf: string;
  readonly name: string;
  readonly number: string;
  /** Of the build in use. */
  readonly id: string;
  readonly env?: string;
  readonly labels?: readonly string[];
  readonly skip: boolean;
  readonly pin?: string | undefined;
  readonly removed?: true;
  readonly built: boolean;
  readonly builds: string[];
  readonly retired: string[];
}

async function chosen(project: Project, context: Context<Flags>): Promise<Environment[]> {
  const confs = context.choice() ? await context.confs() : project.confFiles.map((file) => readConf(project, file));
  return confs.map((conf) => describe(project, conf));
}

async function changed(project: Project, git: string, context: Context<Flags>): Promise<Environment[]> {
  const confs = await context.confs("all");
  const all = await diff(project, confs, { against: { git }, choice: context.choice() });
  context.terminal.report(all.flatMap(({ warnings }) => warnings));
  const isRemoved = ({ after, older }: Comparison): boolean => after.origin === "nothing" && !older;
  // Only a folder that is deployed has a conf on its sides.
  const touched = all
    .filter((one) => one.changes.length > 0 && !isRemoved(one))
    .map(({ before, after }) => after.conf ?? before.conf);
  return [
    ...confs.filter(({ file }) => touched.includes(file)).map((conf) => describe(project, conf)),
    ...all.filter(isRemoved).map(({ before }) => describeRemoved(project, before.name, before.conf as string)),
  ];
}

function describe(project: Project, conf: Conf): Environment {
  const { file, name, number, inUse, env, skip, pin } = conf;
  const { builds, retired } = numbersOf(project, name);
  const [environment, labels, built] = [
    projects.confName(file),
    projects.labelsOf(project, conf),
    builds.includes(pin ?? number),
  ];
  return {
    environment,
    conf: file,
    name,
    number,
    id: inUse,
    env,
    labels: labels.length > 0 ? labels : undefined,
    skip,
    pin,
    built,
    builds,
    retired,
  };
}

function describeRemoved(project: Project, id: string, conf: string): Environment {
  const [name = "", number = ""] = id.split("/");
  const { builds, retired } = numbersOf(project, name);
  const environment = projects.confName(conf);
  return {
    environment,
    conf,
    name,
    number,
    id,
    skip: false,
    removed: true,
    built: builds.includes(number),
    builds,
    retired,
  };
}

function numbersOf(project: Project, name: string): { builds: string[]; retired: string[] } {
  const all = store.listBuilds(project, name);
  const numbers = (retired: boolean): string[] => all.flatMap((one) => (one.retired === retired ? one.number : []));
  return { builds: numbers(false), retired: numbers(true) };
}

function rowOf({ environment, id, skip, pin, removed, built, builds, retired }: Environment): string[] {
  if (removed) return [`${environment} (removed)`, "", builds.join(" "), retired.join(" ")];
  const current = [id, pin !== undefined && "(pinned)", !built && "(not built)"].filter(Boolean).join(" ");
  return [skip ? `${environment} (skipped)` : environment, current, builds.join(" "), retired.join(" ")];
}

/** An environment whose conf is gone may still have builds to destroy and retire. */
function rowsWithoutConf(project: Project, environments: readonly Environment[]): string[][] {
  const names = new Set(store.listBuilds(project).map(({ name }) => name));
  for (const { name } of environments) names.delete(name);
  return [...names].map((name) => {
    const { builds, retired } = numbersOf(project, name);
    return [`${name} (no conf)`, "", builds.join(" "), retired.join(" ")];
  });
}

function printTable(body: readonly string[][], terminal: Terminal): void {
  const rows = [["ENVIRONMENT", "CURRENT", "BUILDS", "RETIRED"], ...body];
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const lines = rows.map((row) => row.map((cell, column) => (cell || "-").padEnd(width(column))).join("  "));
  terminal.write(
    lines.map((line, index) => `${index === 0 ? terminal.paint("bold", line.trimEnd()) : line.trimEnd()}\n`).join(""),
  );
}
