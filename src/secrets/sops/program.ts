import { spawnSync } from "node:child_process";
import type { ScalarNode } from "../../data/index.js";
import { errorCode, fail } from "../../diagnostics/index.js";
import type { SecretTree } from "../../values/index.js";
import { sopsVariables } from "../keys.js";
import { contentNode, mapLeaves, parseMaps } from "../tree.js";

/** Has the `sops` program decrypt a file, and verify it. It gives `undefined` if there is no such program. */
export function openWithSops(path: string, name: string): SecretTree[] | undefined {
  const place = { file: name };
  // What it says on failure may quote a value.
  const { error, status, stdout } = spawnSync("sops", ["--decrypt", "--output-type", "yaml", path], {
    encoding: "utf8",
    env: sopsVariables(),
    maxBuffer: Infinity,
    stdio: ["inherit", "pipe", "ignore"],
  });
  if (errorCode(error) === "ENOENT") return undefined;
  if (status !== 0) fail("`sops` cannot decrypt this file", { place, hint: `\`sops --decrypt ${name}\` says why` });
  const locator = { place: () => place };
  const decoded = (leaf: ScalarNode): ScalarNode =>
    leaf.tag === "!!binary" ? contentNode(Buffer.from(leaf.text, "base64"), leaf.at) : leaf;
  return parseMaps(stdout, locator, false).map((root) => ({ root: mapLeaves(root, decoded), locator }));
}
