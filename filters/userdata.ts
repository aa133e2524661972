import { posix } from "node:path";
import { type Value, writeJson } from "../src/data/index.js";
import { jsonOptions, native, splitLines, strip, textIn } from "../src/template/index.js";

/** A file of this build as CloudFormation's `UserData`, a string a line so that it diffs well. */
export const awsUserdata = native({ params: ["path"], yaml: "always", keepsSecrets: true }, (call, path: Value) => {
  const parts = textIn(path) === undefined ? call.items(path) : [path];
  const script = call.host.readOutput(parts.map((part) => call.text(part)).reduce(joinPath, ""));
  const lines = call.rules.stripUserdataLines ? splitLines(script).map((line) => `${strip(line)}\n`) : linesOf(script);
  const joined = new Map([["Fn::Join", ["", lines]]]);
  return writeJson(new Map([["Fn::Base64", joined]]), jsonOptions(call, 4));
});

/** As in Python, an absolute part starts the path afresh. */
function joinPath(path: string, part: string): string {
  return path === "" || posix.isAbsolute(part) ? part : `${path}/${part}`;
}

/** Each line with its end. The last gets one if it has none. */
function linesOf(script: string): string[] {
  const lines = script.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines.map((line) => `${line}\n`);
}
