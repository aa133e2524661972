import type * as Saxes from "saxes";
import { checkToml, checkYaml, type Node, parseJson, repeatedKey } from "../data/index.js";
import { fail, type Source, type Warn } from "../diagnostics/index.js";

/** Fails where readers refuse the text, and warns where only some do. */
type Check = (output: Source, warn?: Warn) => void;

const CHECKS: ReadonlyMap<string, Check> = new Map<string, Check>([
  [".json", checkJson],
  [".yaml", checkYaml],
  [".yml", checkYaml],
  [".toml", checkToml],
  [".xml", checkXml],
]);

/** What checks that an output of this name parses, if anything does. Its error is placed in the output. */
export function checkFor(path: string): Check | undefined {
  return CHECKS.get(path.slice(path.lastIndexOf(".")).toLowerCase());
}

function checkJson(output: Source, warn?: Warn): void {
  let data: unknown;
  try {
    data = JSON.parse(output.text);
  } catch {
    // The built-in parser is quick, but this one says where.
    parseJson(output.text, output, true);
    fail("invalid JSON", { place: output.place(0) });
  }
  const keys = warn && keysIn(data);
  if (warn && keys !== mostKeys(output.text) && keys !== keysWritten(output.text)) {
    for (const root of parseJson(output.text, output, true)) warnOfRepeatedKeys(root, output, warn);
  }
}

function keysIn(data: unknown): number {
  let keys = 0;
  const open = [data];
  while (open.length > 0) {
    const next = open.pop();
    if (typeof next !== "object" || next === null) continue;
    const items = Array.isArray(next) ? next : Object.values(next);
    if (items !== next) keys += items.length;
    for (const item of items) if (typeof item === "object") open.push(item);
  }
  return keys;
}

/** A quick count of the colons that may follow a key. In most files it is exact. */
function mostKeys(json: string): number {
  let colons = 0;
  for (let at = json.indexOf(":"); at >= 0; at = json.indexOf(":", at + 1)) if (json.charAt(at - 1) <= '"') colons++;
  return colons;
}

/** Outside its strings, JSON has a colon for each key. */
function keysWritten(json: string): number {
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[^":]+/g, "").length;
}

function warnOfRepeatedKeys(node: Node, output: Source, warn: Warn): void {
  if (node.kind === "scalar") return;
  const second = node.kind === "map" ? repeatedKey(node.pairs)?.[1] : undefined;
  if (second) {
    warn(`JSON with the key \`${second.text}\` twice`, {
      place: output.place(second.at),
      hint: "most readers keep only the last, and some refuse the file",
    });
  }
  for (const child of node.kind === "map" ? node.pairs.map(({ value }) => value) : node.items) {
    warnOfRepeatedKeys(child, output, warn);
  }
}

function checkXml(output: Source): void {
  const { SaxesParser } = require("saxes") as typeof Saxes;
  const parser = new SaxesParser({ position: false });
  let declaresEntities = false;
  parser.on("doctype", () => {
    declaresEntities = true;
  });
  parser.on("error", ({ message }) => {
    if (declaresEntities && message.includes("undefined entity")) return;
    const at = Math.min(parser.position, output.text.trimEnd().length) - 1;
    fail(`invalid XML: ${message.replace(/\.$/, "")}`, { place: output.place(Math.max(at, 0)) });
  });
  parser.write(output.text).close();
}
