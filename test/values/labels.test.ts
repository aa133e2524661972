import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { inspect } from "../support/values.js";

const CONFS = {
  "conf_prod-2.yaml": "name: prod-2\nnumber: 1\n_labels: [eu, gpu]\n",
  "conf_uat.yaml": "name: uat\nnumber: 1\n_labels: [eu]\n",
};
const labelled = (yaml, more) => project({ ...CONFS, "project.yaml": yaml, ...more });

describe("which key wins", () => {
  test.each([
    ["a: 0\na@eu: 1", [0, 1, 1]],
    ["a: 0\na@prod+eu: 2\na@prod: 1", [1, 2, 0]],
    ["a: 0\na@!prod: 1", [0, 0, 1]],
    ["a: 0\na@uat,prod+gpu: 1", [0, 1, 1]],
    ["a: 0\na@eu + !gpu: 1", [0, 0, 1]],
    ["a@prod: 1\na@eu: 2\na@eu+prod: 3", [1, 3, 2]],
    ["a@prod: 1\na@eu: 1", [1, 1, 1]],
    ["a: 0\na@prod+eu: 1\na@prod-2+eu: 2", [0, 2, 0]],
    ['a: 0\n"@prod": {a: 1, a@eu: 2}\na@eu: 3', [1, 2, 3]],
    ["a@!prod: 1\na@uat: 2\na@prod: 3", [3, 3, 2]],
    ["a: 0\na@eu: 1\na@eu+!prod: 2", [0, 1, 2]],
    ["a: 0\na@eu,gpu: 1\na@eu+gpu: 2", [0, 2, 1]],
    ["a@prod,uat: 1\na@prod,prod-2: 2\na@prod+!prod-2: 3\na@prod-2+eu: 4", [3, 4, 1]],
    ["a: {}\na@prod: {x: 1}\na@eu: {y: {{ 2 }} }", [{ x: 1 }, { x: 1, y: 2 }, { y: 2 }]],
    ["a@prod: 1\na@eu: {y: 2}\na@prod+eu: [3]", [1, [3], { y: 2 }]],
    ["a: [0]\na@prod: !append [1]\na@prod+gpu: !append [2]", [[0, 1], [0, 1, 2], [0]]],
    [
      "a: [{n: x}]\na@prod: !merge:n [{n: x, p: 1}]\na@eu: !merge:n [{n: x, e: 1}]",
      [[{ n: "x", p: 1 }], [{ n: "x", p: 1, e: 1 }], [{ n: "x", e: 1 }]],
    ],
  ])("%j", async (yaml, values) => {
    const box = labelled(yaml);
    const found = await Promise.all(["prod", "prod-2", "uat"].map((env) => inspect(box, env, "project.a")));
    expect(found).toEqual(values.map((value) => ({ value, warnings: [] })));
  });

  test.each([
    ["a@prod: 1\na@eu: 2", "prod+eu"],
    ["a@gpu: 1\na@prod-2: {{ 2 }}", "prod-2+gpu"],
    ["a@prod-2: 1\na@prod+eu: 2", "prod-2+eu"],
    ["a@!uat: 1\na@eu: 2", "eu+!uat"],
    ["a: {b@eu: 1}\na@prod: {b: 2}", "prod+eu"],
    ["a: {b@eu: 1}\na@prod: !delete", "prod+eu"],
    ["a@eu: {b: 1}\na@prod: !replace {c: 2}", "prod+eu"],
    ["a@eu: !append [1]\na@gpu: !append [2]", "eu+gpu"],
    ["a: [{n: x, v@eu: 1}]\na@prod: !merge:n [{n: x, v: 2}]", "prod+eu"],
  ])("%j is an error that offers @%s", async (yaml, joined) => {
    const { error } = await inspect(labelled(yaml), "prod-2");
    expect(error).toMatch(/^project.yaml:2: .* neither is more specific; line 1;/);
    expect(error).toContain(`\`@${joined}\``);
  });

  test("a value is that of the keys which no other beats, in any order and nesting", async () => {
    const suffix = fc.subarray(["prod", "prod-2", "eu", "gpu"], { maxLength: 2 });
    const setter = fc.record({ outer: suffix, inner: suffix, value: fc.integer({ min: 1, max: 3 }) });
    const at = (terms) => (terms.length > 0 ? `@${terms.join("+")}` : "");
    const termsOf = ({ outer, inner }) => new Set([...outer, ...inner].flatMap((term) => [term, term.split("-")[0]]));
    const beats = (a, b) => a.size > b.size && [...b].every((term) => a.has(term));
    const box = labelled("");
    const setters = fc.uniqueArray(setter, { minLength: 1, maxLength: 5, selector: ({ outer }) => at(outer) });
    const property = fc.asyncProperty(setters, async (all) => {
      const lines = all.map(({ outer, inner, value }) => `db${at(outer)}: {size${at(inner)}: ${value}}\n`);
      box.write({ "project.yaml": lines.join("") });
      const best = all.filter((one) => !all.some((other) => beats(termsOf(other), termsOf(one))));
      const values = new Set(best.map(({ value }) => value));
      const { value, error } = await inspect(box, "prod-2", "project.db.size");
      if (values.size === 1) expect(value).toBe(best[0].value);
      else expect(error).toContain("set this value differently");
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("_labels", () => {
  test("add up through _extends, and are env.labels", async () => {
    const box = labelled("a: {{ env.labels }}\nb@gpu: {{ conf._labels }}\n", {
      "conf_x.yaml": "_extends: conf_prod-2.yaml\nname: x\nnumber: 1\n_labels: [spot, eu]\n",
    });
    expect((await inspect(box, "x")).value).toEqual({ a: ["eu", "gpu", "spot"], b: ["eu", "gpu", "spot"] });
    expect((await inspect(box, "prod")).value).toEqual({ a: [] });
  });

  test("choose overrides in the conf itself, and follow --set", async () => {
    const box = labelled("a: 0\na@gpu: 1\n", { "conf_uat.yaml": "name: uat\nnumber: 1\n_labels: eu\nz@eu: 1\n" });
    expect((await inspect(box, "uat", "conf.z")).value).toBe(1);
    const overlays = { set: [{ text: "conf._labels=[gpu]" }] };
    expect((await inspect(box, "uat", "project.a", { overlays })).value).toBe(1);
  });

  test.each([
    ["_labels: [prod]", "conf_x.yaml:3: the label `prod` is also"],
    ["_labels: [x]", "the label `x` is also the name of an environment"],
    ["_labels: [a.b]", "`a.b` cannot be a label"],
    ["_labels: {zone: eu}", "takes a list of names"],
    ["_labels@x: [eu]", "cannot have an `@env` suffix"],
    ["_extends@x: conf_uat.yaml", "cannot differ by environment"],
  ])("%s is refused", async (line, message) => {
    const { error } = await inspect(labelled("", { "conf_x.yaml": `name: x\nnumber: 1\n${line}\n` }), "x");
    expect(error).toContain(message);
  });
});

describe("mistakes in a suffix", () => {
  test.each([
    ["a@prod+gpus: 1", "did you mean `@gpu`?"],
    ["a@!prdo: 1", "did you mean `@prod`?"],
    ["a@prod+uat: 1", "can hold in no environment"],
    ["a@prod-2+!prod: 1", "can hold in no environment"],
    ["a@prod+: 1", "a name is missing"],
    ["a@prod@eu: 1", "`a@prod+eu`"],
  ])("%s is an error", async (yaml, message) =>
    expect((await inspect(labelled(yaml), "uat")).error).toContain(message),
  );

  test.each(["!staging", "uat+spot"])("@%s is dropped, with a warning", async (suffix) => {
    const { value, warnings } = await inspect(labelled(`a: 0\na@${suffix}: 1\n`), "uat");
    expect([value, warnings]).toEqual([{ a: 0 }, [expect.stringContaining(`\`a@${suffix}\` is dropped`)]]);
  });

  test("the tail of a name is offered only _labels", async () => {
    const box = labelled("zone@fra: 1\n", { "conf_prod-fra-1.yaml": "name: prod-fra-1\nnumber: 1\n" });
    const [warning] = (await inspect(box, "prod-fra-1")).warnings;
    expect(warning).toContain("`_labels: [fra]`");
    expect(warning).not.toMatch(/`environments`|@@/);
  });

  test("under compat a suffix with an unknown term is part of an ordinary key", async () => {
    const box = labelled("a: 0\na@uat+eu: 1\nb@uat+tag: 2\nc@!x: 3\nd@@!prod: 4\n");
    const { value } = await inspect(box, "uat", "project", { compat: true });
    expect(value).toEqual({ a: 1, "b@uat+tag": 2, "c@!x": 3, "d@!prod": 4 });
  });

  test.each(["host @uat: 1", "host@prod@uat: 1"])("%s is refused under compat and by resolve", async (line) => {
    const box = labelled(`${line}\n`);
    expect((await inspect(box, "uat", "project", { compat: true })).error).toContain("project.yaml:1:");
    expect(box.fails("resolve", "project.yaml", "-e", "uat")).toContain("project.yaml:1:1: error");
  });

  test("an environment with + in its name is still one term", async () => {
    const box = labelled("a: 0\na@c++: 1\n", { "conf_c++.yaml": "name: c++\nnumber: 1\n" });
    expect([(await inspect(box, "c++")).value, (await inspect(box, "uat")).value]).toEqual([{ a: 1 }, { a: 0 }]);
  });
});
