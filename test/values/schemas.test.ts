import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";

test("each violation is placed at the line that set the value", () => {
  const box = project({
    "m/module.schema.yaml": `
additionalProperties: false
required: [name]
properties:
  replicas: {type: integer, minimum: 1}
  tier: {enum: [web, db]}
  hosts: {items: {type: string, format: hostname}}
`,
    "m/module.yaml": "_ignores: []\nreplicas: 1\nreplicas@prod: 0\ntier: wob\nhosts:\n  - a\n  - 5\nreplcias: 1\n",
  });
  const lines = box
    .fails("build", "-e", "prod")
    .split("\n")
    .filter((line) => /error:|hint:/.test(line));
  expect(lines).toEqual([
    "m/module.yaml:1:1: error: `m` must have required property 'name'",
    "m/module.yaml:8:1: error: `m.replcias` is not a key that the schema allows",
    "  hint: did you mean `replicas`?",
    "m/module.yaml:3:1: error: `m.replicas` must be >= 1",
    'm/module.yaml:4:1: error: `m.tier` must be one of "web", "db"',
    "  hint: did you mean `web`?",
    "m/module.yaml:7:5: error: `m.hosts[1]` must be string, not an integer",
  ]);
});

test.each(["http://json-schema.org/draft-07/schema#", "https://json-schema.org/draft/2020-12/schema"])(
  "%s may refer to other files",
  ($schema) => {
    const box = project({
      "conf.schema.json": JSON.stringify({
        $schema,
        properties: { number: { $ref: "_schemas/all.json#/definitions/small" } },
      }),
      "_schemas/all.json": JSON.stringify({ definitions: { small: { maximum: 5 } } }),
    });
    box.ok("build");
    expect(box.fails("build", "--set", "conf.number=6")).toContain(
      "--set conf.number: error: `conf.number` must be <= 5",
    );
  },
);

test("a schema that is not valid is an error in that file", () => {
  expect(project({ "project.schema.json": '{"type": "intger"}' }).fails("build")).toMatch(
    /^project.schema.json:1:10: error: this is no valid schema/,
  );
});
