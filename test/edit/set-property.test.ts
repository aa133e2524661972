import { readFileSync, rmSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { AgcError, data, edit, findConf, openProject } from "../../src/index.js";
import { anyText } from "../support/arbitrary.js";
import { project } from "../support/sandbox.js";

const ENVS = ["prod", "prod-2", "uat"];
const CHOICES = [
  [{ all: true }, ENVS],
  [{ names: ["uat"] }, ["uat"]],
  [{ names: ["prod"] }, ["prod"]],
  [{ names: ["prod-2"] }, ["prod-2"]],
  [{ names: ["uat", "prod-2"] }, ["uat", "prod-2"]],
  [{ select: "prod" }, ["prod", "prod-2"]],
  [{ select: "eu" }, ["uat", "prod-2"]],
];
/** Other layers with the same keys. */
const NEIGHBOURS = { "project.yaml": "a: {x: p}\nb: {y: p}\n", "n/module.yaml": "a: {x: n}\nb: {y: n}\n" };
const from = (...choices) => fc.constantFrom(...choices);
const pairsOf = (stems, value) =>
  fc.uniqueArray(
    fc.record({
      stem: from(...stems),
      suffix: from("", "", "", "", "@uat", "@prod", "@prod-2", "@eu", "@uat,prod"),
      value,
      style: from("plain", "plain", "quoted", "lines", "anchor", "alias"),
      around: from("", "", "", "comment", "gap", "if", "set"),
    }),
    { selector: ({ stem, suffix }) => stem + suffix, minLength: 1, maxLength: 4 },
  );
const inner = fc.record({ flow: fc.boolean(), pairs: pairsOf("xy", fc.constant(undefined)) });
const tree = fc.record({ flow: from(false, false, false, true), pairs: pairsOf("ab", inner) });

/** A file in which each scalar is its own word, `v1`, `v2` and so on. Those of the key `stem` stand between « and ». */
function written(top, json, stem, ending) {
  let count = 0;
  const anchors = { scalar: [], map: [] };
  const block = (map, indent, inFlow) => {
    const flow = inFlow || json || map.flow;
    const lines = map.pairs.map((pair) => {
      const name = pair.stem + (pair.value ? ending : "") + pair.suffix;
      const key = json || (flow && name.includes(",")) ? `"${name}"` : name;
      const known = anchors[pair.value ? "map" : "scalar"];
      const isAlias = pair.style === "alias" && !json && known.length > 0;
      const anchor = pair.style === "anchor" && !json ? `n${count++}` : undefined;
      const word = `v${count++}`;
      const scalar =
        json || pair.style === "quoted"
          ? `"${word}"`
          : pair.style === "lines" && !flow
            ? `|-\n${indent}  ${word}`
            : word;
      const text = isAlias ? `*${known[0]}` : pair.value ? block(pair.value, `${indent}  `, flow) : scalar;
      if (anchor) known.push(anchor);
      const line = `${key}:${anchor ? ` &${anchor}` : ""}${text[0] === "\n" ? "" : " "}${pair.stem === stem ? `«${text}»` : text}`;
      if (flow) return line;
      const comment = line.includes("\n") ? "" : "  # kept";
      const forms = {
        comment: `${indent}# about it\n${indent}${line}${comment}`,
        gap: `${indent}${line}\n`,
        if: `{% if env != "none" %}\n${indent}${line}\n{% endif %}`,
        set: `{% set n = {"a": "}}"} %}{# note #}\n${indent}${line}`,
      };
      return forms[pair.around] ?? indent + line;
    });
    if (!flow) return `\n${lines.join("\n")}`;
    return map.flow
      ? `{${lines.join(", ")} }`
      : `{\n${lines.map((line) => `${indent}  ${line}`).join(",\n")}\n${indent} }`;
  };
  return `${block(top, "", false).replace(/^\n/, "")}\n`;
}

const ENCODINGS = {
  utf8: [(text) => Buffer.from(text), (bytes) => bytes.toString()],
  bom: [(text) => Buffer.from(`\ufeff${text}`), (bytes) => bytes.toString()],
  utf16: [(text) => Buffer.from(`\ufeff${text}`, "utf16le"), (bytes) => bytes.toString("utf16le")],
};

function isSubsequence(part, whole) {
  let at = 0;
  return [...part].every((char) => {
    at = whole.indexOf(char, at) + 1;
    return at > 0;
  });
}

test("set gives the chosen environments the value, and keeps every other value and byte; or else refuses", async () => {
  const box = project({
    "conf_prod-2.yaml": "name: prod-2\nnumber: 1\n_labels: [eu]\n",
    "conf_uat.yaml": "name: uat\nnumber: 1\n_labels: [eu]\n",
    "m/_types/T.txt.tpl": "",
    ...NEIGHBOURS,
  });
  const valuesAt = async (path) => {
    const opened = await openProject({ root: box.root });
    const one = async (env) => data.toPlain(await data.resolvePath(opened, findConf(opened, env), path));
    return Object.fromEntries(await Promise.all(ENVS.map(async (env) => [env, await one(env)])));
  };
  const scene = fc.record({
    tree,
    entries: from(false, false, true),
    json: from(false, false, false, true),
    lineEnd: from("\n", "\r\n"),
    encoding: from(...Object.keys(ENCODINGS)),
    choice: from(...CHOICES),
    keys: fc.tuple(from("a", "b"), from("x", "y", "z")),
    value: fc.oneof(from("api:2", "1.10", "a, b", "{{ x }}", "p\nq\n", "no"), anyText),
  });
  const counts = { done: 0, refused: 0 };
  const property = fc.asyncProperty(scene, async ({ tree, entries, json, lineEnd, encoding, choice, keys, value }) => {
    const file = `m/${entries ? "entries" : "module"}.${json ? "json" : "yaml"}`;
    const marked = written(tree, json, keys[1], entries ? ":T" : "").replaceAll("\n", lineEnd);
    const [encode, decode] = ENCODINGS[encoding];
    const bytes = encode(marked.replace(/[«»]/g, ""));
    for (const name of ["module.yaml", "module.json", "entries.yaml", "entries.json"])
      rmSync(box.path(`m/${name}`), { force: true });
    box.write({ [file]: bytes });
    const root = entries ? "m.entries" : "m";
    const before = await valuesAt(root).catch((error) => fc.pre(!(error instanceof AgcError)));
    const [flags, chosen] = choice;
    fc.pre(!entries || chosen.every((env) => before[env][keys[0]]));

    const assignment = { text: `${root}.${keys.join(".")}=${value}`, asText: true };
    const others = () => box.list("").flatMap((name) => (name === file ? [] : [name, box.read(name)]));
    const othersBefore = others();
    const opened = await openProject({ root: box.root });
    try {
      await edit.applySet(opened, await edit.planSet(opened, flags, [assignment]));
    } catch (error) {
      expect(error.message).toMatch(chosen.join() === "prod" ? /would also reach `prod-2`/ : /^$/);
      expect(readFileSync(box.path(file))).toEqual(bytes);
      counts.refused++;
      return;
    }
    counts.done++;
    for (const env of chosen) before[env][keys[0]] = { ...before[env][keys[0]], [keys[1]]: value };
    expect(await valuesAt(root)).toEqual(before);
    const text = decode(readFileSync(box.path(file)));
    expect(isSubsequence(decode(encode(marked.replace(/«[^»]*»/g, ""))), text), text).toBe(true);
    expect(text.replaceAll(lineEnd, "")).not.toMatch(/[\r\n]/);
    expect(others()).toEqual(othersBefore);
    expect((await edit.planSet(await openProject({ root: box.root }), flags, [assignment])).edits).toEqual([]);
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 120) });
  expect(counts.done).toBeGreaterThan(counts.refused * 4);
});
