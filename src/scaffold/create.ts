import { resolve } from "node:path";
import { fail, shellWord, type Warn } from "../diagnostics/index.js";
import { CONF_FILE, realPath } from "../project/index.js";
import { holdsNothing, isFolder, kindAt, trying } from "../store/index.js";
import { Answers, type Asking } from "./answers.js";
import type { Boilerplate } from "./catalog.js";
import { withCommonFiles } from "./common.js";
import { type Hooks, place, refuseObstacles } from "./place.js";
import { type RecipeCommand, readRecipe } from "./recipe.js";
import { type Step, stepOf } from "./steps.js";
import { cook, readTree, type Tree } from "./tree.js";

export interface CreateOptions extends Pick<Asking, "given" | "ask"> {
  /** Write into a folder that is not empty. */
  readonly force?: boolean | undefined;
  readonly warn?: Warn;
  /** Gets a recipe's `intro` and `outro`. Without an `outro`, it gets the command that builds the new project. */
  tell?(message: string): void;
  /** Without this, a recipe's commands are skipped. */
  readonly commands?: {
    approve(steps: readonly Step[]): Promise<boolean>;
    /** If it throws, the creation is undone. */
    run(step: Step, folder: string): void;
  };
}

/** Makes a project in `destination`. Nothing is written until every question has its answer. */
export async function create(
  boilerplate: Boilerplate,
  destination: string,
  options: CreateOptions = {},
): Promise<void> {
  const { warn = () => {}, tell, commands } = options;
  const target = realPath(destination) ?? resolve(destination);
  const recipe = readRecipe(boilerplate);
  if (destination === "") fail("the project needs a folder");
  if (kindAt(target) && !isFolder(target)) fail(`\`${destination}\` exists, and is no folder`);
  if (!options.force && !recipe?.force && !trying("read", target, () => holdsNothing(target))) {
    fail(`\`${destination}\` is not empty`, { hint: "choose a new folder, or write into this one with `--force`" });
  }

  if (recipe?.intro !== undefined) tell?.(recipe.intro);
  const answers = await Answers.collect(recipe?.params ?? [], { ...options, warn });
  const { folder, common } = boilerplate;
  const own = recipe ? cook(folder, recipe, answers, warn) : readTree(folder);
  const tree = common === undefined ? own : withCommonFiles(own, common, target, warn);
  refuseObstacles(tree, target);

  const stepsOf = (list: readonly RecipeCommand[] = []): Step[] => list.map((command) => stepOf(command, answers));
  const [before, after] = [stepsOf(recipe?.before), stepsOf(recipe?.after)];
  const run = (steps: readonly Step[]): void => {
    for (const step of steps) commands?.run(step, target);
  };
  const hooks: Hooks = { before: () => run(before), after: () => run(after) };
  const approved = before.length + after.length > 0 && (await commands?.approve([...before, ...after]));
  place(tree, target, approved ? hooks : undefined);
  const outro = recipe?.outro === undefined ? nextStep(tree, destination) : answers.fill(recipe.outro);
  if (outro !== undefined) tell?.(outro);
}

/** There is none if the boilerplate is no project of agc. */
function nextStep(tree: Tree, destination: string): string | undefined {
  if (![...tree.keys()].some((path) => CONF_FILE.test(path))) return undefined;
  const enter = resolve(destination) === process.cwd() ? "" : `cd ${shellWord(destination)} && `;
  return `Next: ${enter}agc build --all${tree.has("README.md") ? "\nREADME.md goes on from there." : ""}`;
}
