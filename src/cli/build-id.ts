import { existsSync } from "node:fs";
import { projects, store } from "../index.js";
import type { Context } from "./command.js";

/** The id of the build that a word names, as `uat/3`, `uat/3/` or, for the chosen conf, `3`. Other words stay. */
export async function asBuildId(word: string, context: Pick<Context, "project" | "conf">): Promise<string> {
  const project = await context.project();
  const builds = store.listBuilds(project);
  const isTaken = existsSync(word) || projects.confNames(project).includes(word);
  if (!isTaken && builds.some(({ number }) => number === word)) return `${(await context.conf()).name}/${word}`;
  return builds.find(({ id }) => `${id}/` === word)?.id ?? word;
}
