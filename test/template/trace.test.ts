import { describe, expect, test } from "vitest";
import { ProjectCompiler } from "../../src/compile/index.js";
import { fileAndLine } from "../../src/diagnostics/index.js";
import { findConf, openProject } from "../../src/index.js";
import { guardsOf, notesOf, placeAt } from "../../src/template/index.js";
import { usesOf } from "../../src/values/trace.js";
import { project } from "../support/sandbox.js";

const VALUES = "on: true\nports: [80, 80]\ndb:\n  host: h\n  spare: s\nalias: {{ project.zone }}\nword: w\n";

async function traced(template, files = {}) {
  const box = project({ "project.yaml": "\nzone: z\n", "m/module.yaml": VALUES, "m/a.tpl": template, ...files });
  const opened = await openProject({ root: box.root });
  const compiler = await ProjectCompiler.open(opened);
  const environment = compiler.start(findConf(opened, "uat"), true);
  compiler.run(environment);
  const { renderer, resolver } = environment;
  const traces = resolver.traces.all;
  const output = renderer.traceOutput(renderer.outputs.get("m/a").jobs);
  return { traces, output, trace: traces.findLast(({ file }) => file.source.name === "m/a.tpl") };
}

describe("a piece", () => {
  test("from a macro in a partial names that line, and the calls that led there", async () => {
    const { output } = await traced('{% from "_partials/p" import m %}\n  {{ m(word) | indent(2) }}', {
      "m/_partials/p": "{% macro m(v) %}one\ntwo {{ v }}{% endmacro %}",
    });
    const { place, piece, cell } = output.at(output.text.lastIndexOf("w"));
    expect(output.text).toBe("\n  one\n  two w");
    expect([place, notesOf(piece.trail)[0].place, cell.place].map(fileAndLine)).toEqual([
      "m/_partials/p:2",
      "m/a.tpl:2",
      "m/module.yaml:7",
    ]);
  });

  test("names the branches and turns that let it through", async () => {
    const { output } = await traced(
      "{% for p in ports %}\n{% if not on %}{% elif loop.last %}X{% endif %}{% endfor %}Y",
    );
    const guards = (text) =>
      guardsOf(output.at(output.text.indexOf(text)).piece.within).map(({ choice, turn }) => [
        choice.kind,
        choice.taken,
        turn,
      ]);
    expect(guards("X")).toEqual([
      ["if", true, undefined],
      ["if", false, undefined],
      ["for", 2, 1],
    ]);
    expect(guards("Y")).toEqual([]);
  });

  test.each([
    ["{{ db.host | upper }}", "m/module.yaml:4:3"],
    ["{{ db.get('host') }}", "m/module.yaml:4:3"],
    ["{{ alias }}", "project.yaml:2:1"],
    ["{% set d = db %}{{ d.host }}", "m/module.yaml:4:3"],
    ["{% for k, v in db.items() %}{{ v }}{% endfor %}", "m/module.yaml:5:3"],
    ["{% for p in ports %}{{ p }}{% endfor %}", "m/module.yaml:2:13"],
    ["{{ word | upper if on else 1 }}", "m/module.yaml:7:1"],
    ["{{ word ~ alias }}", undefined],
  ])("of %s ends in the value at %s", async (template, place) => {
    const { cell } = (await traced(template)).output.at(99);
    expect(cell && `${fileAndLine(cell.place)}:${cell.place.column}`).toBe(place);
  });
});

test.each([
  ["{% if db %}{% endif %}", ["db", "db.host", "db.spare"]],
  ["{% set d = db %}{{ d.host }}", ["db", "db.host whole"]],
  ["{% macro m(d) %}{{ d.host }}{% endmacro %}{{ m(db) }}", ["db", "db.host whole"]],
  ["{% set d = db %}{% set x = [d] | jsonify %}", ["db", "db whole"]],
  ["{{ lost | default(word) }}{{ db is defined }}", ["word whole", "db"]],
])("%s uses %j", async (template, expected) => {
  const uses = (await traced(template)).trace.reads.flatMap(usesOf);
  const names = uses.map(({ cell, whole }) => cell.path.slice(1).join(".") + (whole ? " whole" : ""));
  expect([...new Set(names)].filter((name) => !/^(?:word|db\.host)$/.test(name) || expected.includes(name))).toEqual(
    expected,
  );
});

test("what was missing, the defaults that were taken and the files that were loaded are recorded", async () => {
  const template = '{{ db.lost | default(1) }}{% include "_partials/p" %}{{ read_file("_partials/p") }}';
  const { trace } = await traced(template, { "m/_partials/p": "" });
  expect(trace.reads.map(({ use, path }) => `${use} ${path.join(".")}`)).toEqual([
    "missing db.lost",
    "template m/_partials/p",
    "file m/_partials/p",
  ]);
  expect(trace.choices).toMatchObject([{ kind: "default", taken: true }]);
});

test("values files, a header's `when` and file names have traces too", async () => {
  const { traces } = await traced("{#---\nwhen: word\n---#}\n", { "m/{{ word }}.txt": "" });
  const reads = traces.flatMap((trace) => trace.reads).map((read) => `${placeAt(read).file} ${read.path.join(".")}`);
  expect(reads).toEqual(["m/module.yaml project.zone", "m/a.tpl word", "m/{{ word }}.txt word"]);
});
