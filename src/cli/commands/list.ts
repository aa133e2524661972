import { findConf, type Project, projects, store } from "../../index.js";
import type { Command, Terminal } from "../command.js";

export const list: Command<{ readonly json?: boolean }> = {
  name: "list",
  summary: "list the environments and their builds",
  flags: [{ usage: "--json", help: "print an array with one object for each conf" }],
  examples: [
    ["agc list", "see what is built and what is retired"],
    ["agc list --json | jq -c 'map(select(.skip | not) | .environment)'", "make a job matrix for CI"],
  ],
  async run(context) {
    const project = await context.project();
    const environments = projects.confNames(project).map((environment) => describe(project, environment));
    if (context.flags.json) context.terminal.write(`${JSON.stringify(environments, null, 2)}\n`);
    else printTable([...environments.map(rowOf), ...rowsWithoutConf(project, environments)], context.terminal);
    return 0;
  },
};

type Environment = ReturnType<typeof describe>;

function describe(project: Project, environment: string) {
  const { file, name, number, id, env, skip } = findConf(project, environment);
  const { builds, retired } = numbersOf(project, name);
  return { environment, conf: file, name, number, id, env, skip, built: builds.includes(number), builds, retired };
}

function numbersOf(project: Project, name: string): { builds: string[]; retired: string[] } {
  const all = store.listBuilds(project, name);
  const numbers = (retired: boolean): string[] => all.flatMap((one) => (one.retired === retired ? one.number : []));
  return { builds: numbers(false), retired: numbers(true) };
}

function rowOf({ environment, id, skip, built, builds, retired }: Environment): string[] {
  const current = built ? id : `${id} (not built)`;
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
