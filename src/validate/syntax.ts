import type * as Saxes from "saxes";
import { checkToml, checkYaml, parseJson } from "../data/index.js";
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

function checkJson(output: Source): void {
  try {
    JSON.parse(output.text);
  } catch {
    // The built-in parser is quick, but this one says where.
    parseJson(output.text, output, true);
    fail("invalid JSON", { place: output.place(0) });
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
