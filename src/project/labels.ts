import { posix } from "node:path";
import { isBlank, type Node, nodeValue } from "../data/index.js";
import { fail, LIMITS, type Place, Problems } from "../diagnostics/index.js";
import { type Conf, confName, confPairs, projectEnvironments } from "./conf.js";
import type { Project } from "./project.js";
import { dashPrefixes } from "./suffix.js";

const LABEL = /^\w[\w-]*$/;

/** Labels in order, each with where it is written. */
export type Labels = ReadonlyMap<string, Place>;

/** The `_labels` of a conf file, after those of the confs that it extends. Suffixes depend on them, so they have none. */
export function readLabels(project: Project, file: string, trail: readonly string[] = []): Labels {
  const { sources, rules } = project;
  const pairs = confPairs(project, file);
  const items = (key: string): readonly Node[] => {
    const node = pairs.findLast((pair) => pair.key.text === key)?.value;
    return !node || isBlank(node) || (node.kind === "scalar" && node.style !== "quoted" && node.text === "null")
      ? []
      : node.kind === "list"
        ? node.items
        : [node];
  };
  const chain = [...trail, file];
  // What is wrong with `_extends` is reported when the conf's values are read.
  const parents = items("_extends")
    .flatMap((node) => (node.kind === "scalar" ? posix.join(posix.dirname(file), node.text) : []))
    .filter((path) => !chain.includes(path) && sources.kind(path) === "file" && sources.staysInside(path));
  const own = items("_labels").map((node): [string, Place] => {
    const place = sources.text(file).place(node.at);
    // YAML 1.1 would read the label `no` as false.
    const isText =
      node.kind === "scalar" &&
      (rules.scalars === "as-written" || String(nodeValue(node, { rules, locator: sources.text(file) })) === node.text);
    return [checkedLabel(isText ? node.text : undefined, place), place];
  });
  const inherited = chain.length > LIMITS.depth ? [] : parents.flatMap((path) => [...readLabels(project, path, chain)]);
  return new Map([...inherited, ...own]);
}

/** `name` is undefined for what is no text at all. */
export function checkedLabel(name: string | undefined, place: Place): string {
  if (name === undefined)
    fail("`_labels` takes a list of names", {
      place,
      hint: "write `_labels: [eu, gpu]`, with quotes around a name such as `no`",
    });
  if (!LABEL.test(name)) {
    fail(`\`${name}\` cannot be a label`, { place, hint: "a label is made of letters, digits, `_` and `-`" });
  }
  return name;
}

/** A suffix must mean one thing, so no label may be what an environment is called. */
export function refuseLabelClash(labels: Labels, environments: readonly string[]): void {
  for (const [label, place] of labels) {
    const env = environments.find((name) => name === label || name.startsWith(`${label}-`));
    if (env === undefined) continue;
    fail(
      `the label \`${label}\` is also ${env === label ? "the name of an" : `a prefix of \`${env}\`, an`} environment`,
      {
        place,
        hint: "give the label another name",
      },
    );
  }
}

/** The labels of all the project's confs. A conf that cannot be read has none. */
export function projectLabels(project: Project): Labels {
  const ignored = new Problems();
  return new Map(project.confFiles.flatMap((file) => [...(ignored.attempt(() => readLabels(project, file)) ?? [])]));
}

/** A conf's labels, with those that it inherits. */
export function labelsOf(project: Project, { file, env }: Pick<Conf, "file" | "env">): string[] {
  const labels = readLabels(project, file);
  if (labels.size > 0) refuseLabelClash(labels, [env, ...projectEnvironments(project)]);
  return [...labels.keys()];
}

/** The names that hold for a conf in a suffix: the dash-prefixes of its environment, and its labels. */
export function termsOf(project: Project, conf: Pick<Conf, "file" | "env">): string[] {
  return [...dashPrefixes(conf.env), ...labelsOf(project, conf)];
}

/**
 * What `-e` means to a command that needs no conf: a name, and the labels that follow it (`prod+eu`). Where none
 * follows and there is a conf of that name, they are that conf's.
 */
export function namedEnvironment(project: Project, text: string): { name: string; labels: string[] } {
  const file = project.confFiles.find((one) => confName(one) === text);
  if (file !== undefined) return { name: text, labels: [...readLabels(project, file).keys()] };
  const [name = "", ...labels] = text.split("+");
  return name !== "" && labels.every((label) => LABEL.test(label)) ? { name, labels } : { name: text, labels: [] };
}
