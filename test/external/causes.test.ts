import fc from "fast-check";
import { expect, test } from "vitest";
import { reachOf } from "../../src/diff/causes.js";
import { allConfs, compile, openProject } from "../../src/index.js";
import { committed } from "../explain/repository.js";
import { project } from "../support/sandbox.js";
import { withPrograms } from "./programs.js";

const KEYS = ["a", "b", "c"];
const key = fc.constantFrom(...KEYS);
const suffix = fc.constantFrom("prod", "uat", "prod-2");
const number = fc.nat(3);

/** Each line is `{ text, edited }`. A line may be absent before the edit, or after it. */
const valueLine = (name, expression) =>
  fc.record({
    text: expression.map((value) => `${name}: ${value}`),
    edited: fc.integer({ min: 4, max: 9 }).map((value) => `${name}: ${value}`),
  });
const optional = (line) =>
  fc.tuple(line, fc.nat(2)).map(([one, kind]) => [one, { text: one.text }, { edited: one.edited }][kind]);

function valuesFile(expression) {
  const lines = KEYS.map((name) =>
    fc.tuple(
      valueLine(name, expression),
      suffix.chain((env) => optional(valueLine(`${name}@${env}`, number))),
    ),
  );
  return fc.tuple(...lines).map((pairs) => pairs.flat());
}

const statement = fc.oneof(
  key.map((name) => `{{ ${name} }}`),
  key.map((name) => `{{ project.${name} }}`),
  fc.tuple(key, number).map(([name, limit]) => `{% if ${name} > ${limit} %}over{% endif %}`),
  key.map((name) => `{% for n in range(${name} % 3) %}{{ n ~ "\\n" }}{% endfor %}`),
  fc.constantFrom("{{ conf.number }}", "{# note #}"),
);
const template = (own, more = statement) =>
  fc.array(optional(fc.record({ text: more, edited: more })), { minLength: 1, maxLength: 3 }).map((lines) =>
    lines.map(({ text, edited }, at) => ({
      text: text && `${own}${at}: ${text}`,
      edited: edited && `${own}${at}: ${edited}`,
    })),
  );
const including = fc.oneof(statement, fc.constant("{% include '_partials/p' %}"));

const sources = fc.record({
  "conf_uat.yaml": fc.constant([
    { text: "name: uat", edited: "name: uat" },
    { text: "number: 1", edited: "number: 2" },
  ]),
  "project.yaml": valuesFile(number),
  "m/module.yaml": valuesFile(
    fc.oneof(
      number,
      key.map((name) => `{{ project.${name} }}`),
    ),
  ),
  "m/_partials/p": template("p"),
  "m/x.tpl": template("x", including),
  "m/y.tpl": template("y", including),
});

/** The files with these lines edited. */
function filesOf(generated, edits) {
  const text = (lines) =>
    lines.map((line) => (edits.includes(line) ? line.edited : line.text)).map((line) => (line ? `${line}\n` : ""));
  return Object.fromEntries(Object.entries(generated).map(([path, lines]) => [path, text(lines).join("")]));
}

/** `file:line` of an edit: in the new file, or in the old one if it removes the line. */
function addressOf(generated, edits, edit) {
  const [file, lines] = Object.entries(generated).find(([, own]) => own.includes(edit));
  const present = lines.filter((line) => (edit.edited && edits.includes(line) ? line.edited : line.text));
  return `${file}:${present.indexOf(edit) + 1}`;
}

async function outputsOf(box, files) {
  box.write(files);
  const project = await openProject({ root: box.root });
  const builds = await compile(project, allConfs(project));
  return new Map(
    builds.flatMap(({ id, files }) =>
      [...files].map(([path, { bytes }]) => [`${id.split("/")[0]} ${path}`, `${bytes}`]),
    ),
  );
}

test("each edit that changed an output is among its causes, and no other line is", async () => {
  let found = 0;
  const holds = async (generated, picks) => {
    const editable = Object.values(generated).flatMap((lines) => lines.filter(({ text, edited }) => text !== edited));
    const edits = [...new Set(picks.map((pick) => editable[pick % editable.length]))];
    const box = await committed(filesOf(generated, []));
    const old = await outputsOf(box, filesOf(generated, []));
    const undone = [];
    for (const edit of edits)
      undone.push(
        await outputsOf(
          box,
          filesOf(
            generated,
            edits.filter((other) => other !== edit),
          ),
        ),
      );
    const fresh = await outputsOf(box, filesOf(generated, edits));
    const changed = [...fresh.keys()].filter((output) => fresh.get(output) !== old.get(output));

    const causes = reachOf(await box.compare()).map(({ edit, notTraced, outputs }) => ({
      // A removed line beside an added one counts as one line that changed.
      addresses: edits
        .filter((one) => edit?.before.includes(one.text) || edit?.after.includes(one.edited))
        .map((one) => addressOf(generated, edits, one)),
      address: edit ? `${edit.file}:${edit.line}` : notTraced,
      outputs: outputs.map(({ path, comparison }) => `${comparison.after.name.split("/")[0]} ${path}`),
    }));
    for (const { address, addresses } of causes) expect(addresses).toContain(address);
    expect([...new Set(causes.flatMap(({ outputs }) => outputs))].sort()).toEqual(changed.sort());
    for (const [index, edit] of edits.entries()) {
      const needed = changed.filter((output) => undone[index].get(output) !== fresh.get(output));
      const named = causes.filter(({ addresses }) => addresses.includes(addressOf(generated, edits, edit)));
      expect(named.flatMap(({ outputs }) => outputs)).toEqual(expect.arrayContaining(needed));
      if (needed.length > 0) found++;
    }
  };
  const picks = fc.array(fc.noBias(fc.nat(999)), { minLength: 1, maxLength: 3 });
  const numRuns = Number(process.env.RUNS ?? 40);
  await fc.assert(fc.asyncProperty(fc.noShrink(sources), picks, holds), {
    seed: Number(process.env.SEED ?? 1),
    numRuns,
  });
  expect(found).toBeGreaterThan(numRuns / 2);
});

test("a chart's lines and the values given to it are causes", () => {
  const box = project({
    ".agcrc.yaml": "writeModuleYaml: false\n",
    "m/module.yaml": "size: 1\nsize@prod: 2\n_ignores: [_chart]\n",
    "m/app.yaml.tpl": "{#---\nhelm: {chart: _chart, release: r, values: {size: {{ size }} }}\n---#}\n",
    "m/_chart/Chart.yaml": "apiVersion: v2\nname: c\nversion: 1.0.0\n",
    "m/_chart/values.yaml": "port: 80\nspare: 1\n",
    "m/_chart/templates/a.yaml": "kind: A\nsize: {{ .Values.size }}\nport: {{ .Values.port }}\n",
  });
  const { out, err } = box.sh(
    `agc build --all -q; git init -qb main; git add -A; git commit -qm first
    sed -i 's/: 2/: 3/' m/module.yaml; sed -i 's/80/81/; s/spare: 1/spare: 2/' m/_chart/values.yaml
    agc diff --all --git main --why --stat`,
    { env: withPrograms(box) },
  );
  expect(out + err).toBe(`m/_chart/values.yaml:1 port: 80 -> 81: 3 files in prod, prod-2, uat
m/module.yaml:2 size@prod: 2 -> 3: 2 files in prod, prod-2
`);
});
