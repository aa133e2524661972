import { type Node, parseYaml, type Rules, type ScalarNode } from "../data/index.js";
import { AgcError, fail, LIMITS, type Locator, overLimit } from "../diagnostics/index.js";
import { namedFile } from "../project/index.js";
import { type Draft, emptyMap, type ItemChange, type Origin } from "./draft.js";
import { Document } from "./expressions/document.js";
import { type Path, pathText, readPath } from "./path.js";
import type { Resolver } from "./resolver.js";

/** What the command line lays over the values: files first, then assignments, each in order. */
export interface Overlays {
  readonly values?: readonly string[] | undefined;
  readonly set?: readonly Assignment[] | undefined;
}

export interface Assignment {
  /** `project.db.host=x`. */
  readonly text: string;
  /** The value is text, and is not read as YAML. */
  readonly asText?: boolean | undefined;
}

export function readAssignment({ text, asText }: Assignment): { path: Path; value: string } {
  const { path, rest } = readPath(text);
  if (path.length === 0 || !rest.startsWith("=")) {
    const flag = asText ? "--set-string" : "--set";
    fail(`\`${flag}\` takes \`PATH=VALUE\``, { hint: `for example \`${flag} project.db.host=x\`` });
  }
  if (path.length > LIMITS.depth) overLimit("depth");
  return { path, value: rest.slice(1) };
}

/** The map that holds nothing but the assigned value. */
export function assignmentDraft(assignment: Assignment, resolver: Resolver): Draft {
  const { path, value } = readAssignment(assignment);
  const file = `${assignment.asText ? "--set-string" : "--set"} ${pathText(path)}`;
  const from: Locator = { place: () => ({ file }) };
  const origin: Origin = { from, at: 0, rank: 0 };
  const root: Node = assignment.asText
    ? { kind: "scalar", style: "quoted", at: 0, text: value }
    : parseValue(value, from, resolver.rules, "`--set-string` takes the value as text");
  const draft = resolver.selectAsWritten(Document.of([root], from, resolver.rules));
  return path.reduceRight((inner: Draft, step): Draft => {
    const change: ItemChange = { kind: "item", origin, index: Number(step), item: inner };
    if (typeof step === "number") return change;
    return {
      ...emptyMap(origin),
      entries: new Map([[step, inner]]),
      overList: /^\d+$/.test(step) ? change : undefined,
    };
  }, draft);
}

/** Reads a value from the command line as YAML, unless that would lose some of it. `hint` says how to give text. */
export function parseValue(text: string, from: Locator, rules: Rules, hint: string): Node {
  const refuse = (message: string): never => fail(message, { place: from.place(0) });
  try {
    const [root = { kind: "scalar", style: "plain", at: 0, text: "" } as const, second] = parseYaml(text, from, rules);
    if (second) refuse("this is more than one YAML document");
    const scalars = scalarsIn(root);
    const marks = (of: string): number => of.split("#").length - 1;
    if (/(?:^|\s)#/.test(text) && marks(text) > marks(scalars.map((one) => one.text).join(""))) {
      refuse("YAML would drop the `#` and all after it as a comment");
    }
    const vanished = root.kind === "scalar" && root.text === "" && !/^\s*(?:""|''|!delete)?\s*$/.test(text);
    const opening = root.kind === "scalar" ? /^\s*(?:&|---\s)/ : /^\s*&/;
    if (vanished || opening.test(text)) refuse("YAML would take this text for its own syntax");
    const folded = scalars.find(({ at, end = at }) => /^[^|>].*[\r\n]\s*\S/s.test(text.slice(at, end)));
    if (!folded) return root;
    const isText = folded === root && folded.style === "plain" && folded.tag === undefined;
    return isText ? { ...folded, style: "quoted", text } : refuse("YAML would join the lines of this text into one");
  } catch (error) {
    throw error instanceof AgcError ? error.map((one) => ({ ...one, hint })) : error;
  }
}

function scalarsIn(node: Node): ScalarNode[] {
  if (node.kind === "scalar") return [node];
  return node.kind === "list"
    ? node.items.flatMap(scalarsIn)
    : node.pairs.flatMap(({ key, value }) => [key, ...scalarsIn(value)]);
}

/** The path of a `--values` file, from the root. */
export function valuesPath(name: string, { workspace: { project } }: Resolver): string {
  return project.sources.allow(namedFile({ cwd: project.options.cwd }, project.root, name));
}
