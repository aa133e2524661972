// A project in which modules depend on each other in every way that agc has, and random changes to it.
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";

const header = (text) => `{#---\n${text}\n---#}\n`;

/** What each file may hold; it starts with the first. `null` is no file. Many versions have the same size. */
export const VERSIONS = {
  ".agcrc.yaml": [
    null,
    "writeModuleYaml: false\n",
    "environments: [qa]\n",
    "templates: {trimBlocks: true}\n",
    "compat: true\n",
    "dialect: ansible\n",
    "currentDir: _current\n",
    "validate: {rules: [_lib/rules.yaml], schemas: {'*.yaml': _lib/shape.json}}\n",
  ],
  "conf_uat.yaml": ["name: uat\nnumber: 1\n", "name: uat\nnumber: 2\n", "name: uat\nnumber: 1\n_extends: _base.yaml\n"],
  "conf_prod.yaml": [
    "name: prod\nnumber: 1\nzone: a\n",
    "name: prod\nnumber: 1\nzone: b\n",
    "name: prod\nnumber: 1\n_labels: [eu]\n",
  ],
  "conf_qa.yaml": [null, "name: qa\nnumber: 1\n"],
  "_base.yaml": ["zone: x\n", "zone: y\n", "_labels: [eu]\n"],
  "_lib/rules.yaml": [
    "[{files: e/*.yaml, assert: size < 2, level: warning, message: large}]",
    "[{files: '*.txt', assert: '\"81\" not in text', message: taken}]",
  ],
  "_lib/shape.json": ["{}", '{"properties": {"size": {"maximum": 2}}}'],
  "_lib/base.yaml": ["{kind: A, metadata: {name: x}, n: 1}\n", "{kind: A, metadata: {name: x}, n: 2}\n"],
  "e/module.yaml": ["size: 1\n", "size: 2\n", "size: 1\nsize@eu: 3\n", "size: 1\nsiez@uat: 2\n", "size: '1.10'\n"],
  "e/k.yaml.tpl": [
    `${header("base: _lib/base.yaml")}size: {{ size }}\n`,
    `${header("data: true")}size: {{ size }}\nsize@prod: 2\n`,
    "size: {{ size }}\n",
    "size: {{ siez | default(1) }}\n",
  ],
  "over.yaml": ["project: {n: 7}\n", "project: {n: 8}\n", "a: {port: 9}\n"],
  "project.yaml": [
    "n: 1\nlist: []\n",
    "n: 2\nlist: []\n",
    "n: 1\nlist: []\nn@qa: 3\n",
    "n: {{ getenv('N', '4') }}\nlist: []\n",
  ],
  "_lib/macros.j2": ["{% macro m() %}1{% endmacro %}", "{% macro m() %}2{% endmacro %}"],
  "_lib/part": ["one\n", "two\n", "{{ getenv('V', 'no') }}\n"],
  "_lib/limit.json": ['{"maximum": 90}', '{"maximum": 81}'],
  optional: [null, "in the root\n"],
  "filters/own.cjs": [null, "exports.other = (x) => x;\n", "exports.upper = (x) => x + process.env.V;\n"],
  "a/module.yaml": [
    "port: 80\n",
    "port: 81\n",
    "port: 80\nport@prod: 82\n",
    "port: {{ c.port }}\n",
    "port: 80\nport@qa: 1\n",
  ],
  "a/module.schema.json": [null, '{"properties": {"port": {"$ref": "../_lib/limit.json"}}}'],
  "a/x.txt.tpl": [
    "{{ port }} {{ project.n }}\n",
    "{{ project.n }} {{ port }}\n",
    "{% include '_lib/part' %}\n",
    "{{ 'x' | upper }}\n",
    "{{ project.list.append(1) }}\n",
    "{{ nothing }}\n",
  ],
  "a/copied": ["abc", "abd", null],
  "b/module.yaml": ["own: 1\n", "own: {{ a.port }}\n", "own: {{ c.port }}\n", "own: 1\n_ignores: [note]\n"],
  "b/note": [null, "a note"],
  "b/optional": [null, "in the module\n"],
  "b/y.txt.tpl": [
    "{% include 'optional' ignore missing %}{{ own }} {{ project.list }}\n",
    "{% from '_lib/macros.j2' import m %}{{ m() }} {{ conf.zone | default('') }}\n",
    "{{ [_BUILD_DST_FOLDER, '../a/x.txt'] | aws_userdata }}\n",
    "{{ modules | jsonify }}\n",
    `${header("when: c.port == 70")}{% include '_lib/part' %}\n`,
  ],
  "b/sub/module.yaml": [null, "deep: {{ a.port }}\n"],
  "b/sub/z.tpl": [null, "{{ deep | default(0) }}\n"],
  "c/module.yaml": ["port: 70\n", "port: 71\n", "port: 70\nport@nowhere: 1\n", "port: {{ getenv('N', '5') }}\n"],
  "c/entries.yaml": ["one:T: {k: 1}\n", "one:T: {k: 2}\n", "one:T: {k: 1}\ntwo:T: {k: {{ a.port }} }\n", null],
  "c/_types/T.txt.tpl": ["{{ k }}\n", "#!{{ k }}\n"],
  "d/w.tpl": [null, "{{ env }}\n"],
  "_script/run.tpl": [null, "{{ b.own }}\n", `${header("outputs: [a/copied]")}x\n`],
};

const version = fc
  .constantFrom(...Object.keys(VERSIONS))
  .chain((path) => fc.record({ path: fc.constant(path), text: fc.constantFrom(...VERSIONS[path]) }));
const source = fc.constantFrom("a/copied", "a/x.txt.tpl", "b/note", "b/y.txt.tpl");
const kind = (name, fields = {}) => fc.record({ kind: fc.constant(name), ...fields });

const change = fc.oneof(
  { weight: 14, arbitrary: kind("edit", { version }) },
  kind("rename", { from: source, to: fc.constantFrom("a/moved", "b/note", "c/moved.tpl") }),
  kind("chmod", { path: source }),
  kind("link", { to: fc.constantFrom("part", "macros.j2") }),
  kind("output", { how: fc.constantFrom("edit", "remove", "chmod", "foreign", "link"), pick: fc.nat() }),
  kind("record", { how: fc.constantFrom("remove", "cut", "flip", "swap", "join", "shorten"), pick: fc.nat() }),
);

/** Mostly the same flags, or nothing would ever be skipped. */
const rarely = (usual, ...others) =>
  fc.oneof({ weight: 8, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: fc.constantFrom(...others) });

export const turn = fc.record({
  changes: fc.array(change, { maxLength: 2 }),
  only: rarely(undefined, "uat", "prod"),
  overlays: rarely({}, { set: [{ text: "a.port=5" }] }, { set: [{ text: "a.port=6" }] }, { values: ["over.yaml"] }),
  variables: rarely({ V: "1", N: undefined }, { V: "2", N: undefined }, { V: "1", N: "6" }),
  force: fc.boolean(),
});

/** Writes in place, and keeps the file's time. */
function put(path, text) {
  if (text === null) return rmSync(path, { force: true });
  const before = statSync(path, { throwIfNoEntry: false });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  if (before) utimesSync(path, before.atimeMs / 1000, before.mtimeMs / 1000);
}

export function writeStart(root) {
  for (const [path, [text]] of Object.entries(VERSIONS)) put(join(root, path), text);
}

export function filesIn(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

const flipped = (path, at) =>
  readFileSync(path).map((byte, index, all) => (index === at % all.length ? byte ^ 1 : byte));
const linesOf = (path) => readFileSync(path, "latin1").split(/(?<=\n)/);
const toggle = (path) => chmodSync(path, statSync(path).mode ^ 0o100);

export function apply(change, root, cache) {
  const at = (path) => join(root, path);
  const pick = (files, offset = 0) => files[(change.pick + offset) % files.length];
  if (change.kind === "edit") put(at(change.version.path), change.version.text);
  if (change.kind === "rename" && existsSync(at(change.from))) renameSync(at(change.from), at(change.to));
  if (change.kind === "chmod" && existsSync(at(change.path))) toggle(at(change.path));
  if (change.kind === "link") {
    rmSync(at("a/linked"), { force: true });
    symlinkSync(`../_lib/${change.to}`, at("a/linked"));
  }
  const output = change.kind === "output" && pick(["_builds", "_current"].map(at).flatMap(filesIn));
  if (output && change.how === "edit") put(output, flipped(output, 0));
  if (output && change.how === "chmod") toggle(output);
  if (output && change.how === "foreign") put(`${output}.state`, "state");
  if (output && ["remove", "link"].includes(change.how)) rmSync(output);
  if (output && change.how === "link") symlinkSync("nowhere", output);
  const record = change.kind === "record" && pick(filesIn(cache));
  if (record && change.how === "remove") rmSync(record);
  if (record && change.how === "cut") put(record, readFileSync(record).subarray(0, change.pick % 2000));
  if (record && change.how === "flip") put(record, flipped(record, change.pick));
  if (record && change.how === "join")
    put(
      record,
      linesOf(record)
        .concat(linesOf(pick(filesIn(cache), 1)))
        .join(""),
    );
  if (record && change.how === "shorten") put(record, linesOf(record).toSpliced(1, 1).join(""));
  if (record && change.how === "swap") put(record, readFileSync(pick(filesIn(cache), 1)));
}

/** Every output, with its executable bit. */
export function stateOf(root) {
  const files = filesIn(root).filter((path) => /\/_(?:builds|current)\//.test(path));
  return files.map((path) => [path.slice(root.length), readFileSync(path, "utf8"), statSync(path).mode & 0o100]);
}
