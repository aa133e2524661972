import { posix } from "node:path";
import {
  bare,
  describe,
  isJsonFile,
  type Node,
  nodeValue,
  type Pair,
  pairsOf,
  parseDocuments,
  type Rules,
  toText,
  type Value,
} from "../data/index.js";
import { didYouMean, fail, type Place, Problems } from "../diagnostics/index.js";
import { CONF_FILE, namedFile, type Project } from "./project.js";

/** Which build a conf makes. All of this stands in the conf file itself, and is never inherited. */
export interface Conf {
  /** Relative to the root. */
  readonly file: string;
  readonly name: string;
  readonly number: string;
  /** `uat/1`. */
  readonly id: string;
  /** What `@env` overrides are chosen by. */
  readonly env: string;
  /** `--all` and `check` skip it. */
  readonly skip: boolean;
  /** The number of the stored build that the environment stays on. `number` and `id` take no notice of it. */
  readonly pin: string | undefined;
  /** The id of the build that is deployed: the pinned one, or else `id`. */
  readonly inUse: string;
}

/** A top-level value of a conf, and where it was set. */
export type ConfLookup = (key: string) => { readonly value: Value; readonly place: Place } | undefined;

export const IDENTITY_KEYS: readonly string[] = ["name", "number", "env", "_skip", "_pin"];

const PARSED = new WeakMap<object, Node[]>();

/** The documents of a conf, parsed once. */
export function confDocuments({ sources, rules }: Project, file: string): Node[] {
  const source = sources.text(file);
  const documents = PARSED.get(source) ?? parseDocuments(source.text, source, isJsonFile(file), rules);
  PARSED.set(source, documents);
  return documents;
}

/** The top-level pairs of a conf's documents, in order. */
export function confPairs(project: Project, file: string): Pair[] {
  const locator = project.sources.text(file);
  return confDocuments(project, file).flatMap((node) => {
    if (node.kind !== "map") fail("a conf must be a map of keys and values", { place: locator.place(node.at) });
    return pairsOf(node, { rules: project.rules, locator });
  });
}

/** The conf in `file`: one of `project.confFiles`, or any path that a user gave. */
export function readConf(project: Project, file: string): Conf {
  const { sources, rules } = project;
  const isListed = project.confFiles.includes(file);
  // This fails if the conf has two spellings.
  if (isListed && CONF_FILE.test(file)) sources.findData(".", file.replace(/\.\w+$/, ""));
  const path = isListed ? file : namedConf(project, file);
  const locator = sources.text(path);
  const pairs = confPairs(project, path);
  for (const { key } of pairs) {
    const [, name] = /^(\w+)@[^@.]+$/.exec(key.text) ?? [];
    if (name !== undefined && [...IDENTITY_KEYS, "_labels"].includes(name)) {
      fail(`a conf's \`${name}\` cannot have an \`@env\` suffix`, { place: locator.place(key.at) });
    }
  }
  return identify(path, rules, (name) => {
    const pair = pairs.findLast(({ key }) => key.text === name);
    return pair && { value: nodeValue(pair.value, { rules, locator }), place: locator.place(pair.value.at) };
  });
}

function namedConf(project: Project, file: string): string {
  const path = project.sources.allow(namedFile(project.options, project.root, file));
  if (project.sources.kind(path) === undefined && !file.startsWith("/dev/")) {
    fail(`there is no conf \`${file}\``, { hint: didYouMean(file, project.confFiles) ?? confList(project) });
  }
  return path;
}

export function identify(file: string, rules: Rules, lookup: ConfLookup): Conf {
  const text = (key: string): string | undefined => {
    const found = lookup(key);
    if (!found) return undefined;
    if (!isScalar(found.value)) {
      fail(`\`${key}\` must be text or a number, not ${describe(found.value)}`, { place: found.place });
    }
    return toText(found.value, rules);
  };
  const segment = (key: string, example: string): string => {
    const value =
      text(key) ?? fail(`the conf has no \`${key}\``, { place: { file }, hint: `add \`${key}: ${example}\`` });
    if (/^(?:\.{0,2}$|\.agc|\s)|\s$|[/\\\p{Cc}]/u.test(value) || Buffer.byteLength(value) > 200) {
      fail(`\`${key}\` must be safe as the name of one folder`, { place: lookup(key)?.place });
    }
    return value;
  };
  const name = segment("name", CONF_FILE.exec(file)?.[1] ?? "uat");
  const number = segment("number", "1");
  const pin = lookup("_pin") && segment("_pin", "1");
  const skip = lookup("_skip");
  if (skip && typeof bare(skip.value) !== "boolean") fail("`_skip` must be true or false", { place: skip.place });
  return {
    file,
    name,
    number,
    id: `${name}/${number}`,
    env: (isScalar(lookup("env")?.value ?? null) ? text("env") : undefined) ?? name,
    skip: bare(skip?.value ?? false) === true,
    pin,
    inUse: `${name}/${pin ?? number}`,
  };
}

function isScalar(value: Value): boolean {
  const inner = bare(value);
  return inner !== null && !Array.isArray(inner) && !(inner instanceof Map);
}

/** What `-e` calls a conf: the `NAME` of `conf_NAME.yaml`, or of a `NAME.yaml` in the `confs` setting. */
export function confName(file: string): string {
  const { base, name } = posix.parse(file);
  return CONF_FILE.exec(base)?.[1] ?? name;
}

export function confNames(project: Project): string[] {
  return project.confFiles.map(confName);
}

/** The conf that `-e NAME` means. */
export function findConf(project: Project, name: string): Conf {
  const [file, another] = project.confFiles.filter((one) => confName(one) === name);
  const conf = file === undefined ? undefined : readConf(project, file);
  if (another !== undefined) {
    fail(`\`${file}\` and \`${another}\` are both called \`${name}\``, { hint: "choose one with `--conf FILE`" });
  }
  return (
    conf ??
    fail(`there is no \`conf_${name}.yaml\``, { hint: didYouMean(name, confNames(project)) ?? confList(project) })
  );
}

export function confList({ confFiles, root }: Project): string {
  if (confFiles.length > 0) return `the confs are ${confFiles.join(", ")}`;
  return `there is no conf_*.yaml in ${root}; \`agc create\` starts a project`;
}

export interface Shard {
  /** From 1 to `of`. */
  readonly index: number;
  readonly of: number;
}

/** Every conf but those with `_skip`, or a fixed part of them. */
export function allConfs(project: Project, shard?: Shard): Conf[] {
  if (project.confFiles.length === 0) fail("there is no conf", { hint: confList(project) });
  const problems = new Problems();
  const confs = project.confFiles.flatMap((file) => problems.attempt(() => readConf(project, file)) ?? []);
  const chosen = problems.attempt(() => distinctConfs(confs.filter(({ skip }) => !skip)));
  problems.throwErrors();
  return partOf(chosen ?? [], shard);
}

export function partOf(confs: Conf[], shard: Shard | undefined): Conf[] {
  return confs.filter((_, index) => !shard || index % shard.of === shard.index - 1);
}

/** Each conf once. Two that make one build are an error. */
export function distinctConfs(confs: readonly Conf[]): Conf[] {
  const problems = new Problems();
  const byId = new Map<string, Conf>();
  for (const conf of confs) {
    const { file, id } = conf;
    const twin = byId.get(id.toLowerCase());
    if (!twin) byId.set(id.toLowerCase(), conf);
    else if (twin.file !== file) {
      problems.attempt(() => fail(`\`${twin.file}\` and \`${file}\` both build \`${id}\``, { place: { file } }));
    }
  }
  problems.throwErrors();
  return [...byId.values()];
}

/** The environments of the project's confs and settings. A conf that cannot be read counts by its file name. */
export function projectEnvironments(project: Project): string[] {
  const ignored = new Problems();
  const ofConfs = project.confFiles.map((file) => ignored.attempt(() => readConf(project, file).env));
  return [...confNames(project).map((name, index) => ofConfs[index] ?? name), ...(project.settings.environments ?? [])];
}
