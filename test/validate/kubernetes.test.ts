import { expect, test } from "vitest";
import { diagnose, KUBERNETES, OPENAPI, POD, said } from "./support.js";

const check = (manifest, more = {}) =>
  said({ ...KUBERNETES, "m/module.yaml": "", "m/a.yaml": manifest, ...more }).then((all) => all.join("\n"));
const SECRET = "__secret_pw_0123abcd__";

test.each([
  "{port: 80}",
  "{port: http}",
  "{limits: {a: 1, b: 0.5, c: 500m, d: 1Gi, e: '1e3'}}",
  "{replicas: null, image: ~, limits: null, env: [{name: a, value: }]}",
  "{replicas: 0x10, image: 2030-01-01}",
  "{replicas: 2.0, image: '1'}",
  "{image: 22:22}",
  "{image: !!str 1}",
  "{raw: {any: [thing]}}",
  "{ports: [{port: 1}, {port: 1, protocol: UDP}]}",
  "{<<: {replicas: 1}, image: a}",
  `{replicas: ${SECRET}}`,
  `{policy: ${SECRET}, limits: {a: ${SECRET}}}`,
])("the API server takes %s", async (spec) => {
  expect(await check(`${POD}spec: ${spec}\n`)).toBe("");
});

test.each([
  ["{replicas: two}", "`spec.replicas` must be an integer, not text"],
  ["{replicas: '2'}", "`spec.replicas` must be an integer, not text"],
  ["{replicas: 1.5}", "must be an integer, not a number"],
  ["{replicas: 3000000000}", "must be an integer of at most 32 bits"],
  ["{replicaz: 1}", "Pod has no field `spec.replicaz` (did you mean `replicas`?)"],
  ["{replicaz: null}", "Pod has no field `spec.replicaz`"],
  ["{constructor: 1}", "Pod has no field `spec.constructor`"],
  ["{image: no}", "`spec.image` must be text, not a boolean (put it in quotes"],
  ["{image: 0644}", "must be text, not an integer"],
  ["{image: 1234e56}", "must be text, not an integer"],
  ["{port: 1.5}", "must be an integer or text, not a number"],
  ["{limits: {memory: 1GB}}", "`spec.limits.memory` must be a quantity"],
  ["{policy: always}", 'must be one of "Always", "Never" (did you mean `Always`?)'],
  ["{env: [{value: a}]}", "Pod needs `spec.env[0].name`"],
  ["{env: [{name: null}]}", "Pod needs `spec.env[0].name`"],
  ["{env: {a: b}}", "must be a list, not a map"],
  ["{env: [{name: a}, {name: a}]}", "warning `spec.env[1]` has the same `name` as an earlier item"],
  ["{ports: [{port: 1}, {port: 1, protocol: TCP}]}", ": `spec.ports[1]` has the same `port` and `protocol`"],
])("%s fails", async (spec, message) => {
  const all = await check(`${POD}spec: ${spec}\n`);
  expect(all).toMatch(/^m\/a.yaml:4: [^\n]*$/);
  expect(all).toContain(message);
});

test("a misspelt field that is required is one error", async () => {
  expect(await check(`${POD}spec: {env: [{nmae: a}]}`)).toBe(
    "m/a.yaml:4: Pod has no field `spec.env[0].nmae` (did you mean `name`?)",
  );
});

test.each([
  ["{}", "Pod needs `metadata.name`"],
  ["{name: My_App}", "`metadata.name` must be at most 253 lower-case"],
  ["{name: a, labels: {v: 1.0}}", "`metadata.labels.v` must be text"],
  ["{name: a, labels: {v: a/b}}", "`metadata.labels.v` must be at most 63"],
  ["{name: a, annotations: {a/b/c: x}}", "a key of `metadata.annotations` must be"],
  ["{generateName: a-, labels: {a.test/b: '', c: A_1}, annotations: {A.test/b: any thing}}", ""],
  [`{name: ${SECRET}}`, ""],
])("metadata %s", async (metadata, message) => {
  const all = await check(`apiVersion: v1\nkind: Pod\nmetadata: ${metadata}\n`);
  expect(message ? all.slice(12, 12 + message.length) : all).toBe(message);
});

test("a Secret's data is base64", async () => {
  const secret = (text) => check(`apiVersion: v1\nkind: Secret\nmetadata: {name: a}\ndata: {k: "${text}"}\n`);
  expect([await secret("YQ=="), await secret(""), await secret(SECRET)]).toEqual(["", "", ""]);
  expect(await secret("hunter2")).toContain("`data.k` must be base64");
});

test("an unknown kind is an error in a known group", async () => {
  expect(await check("apiVersion: apps/v1\nkind: Deploymnet\n")).toBe(
    "m/a.yaml:2: `apps/v1` has no kind `Deploymnet` (did you mean `Deployment`?)",
  );
  expect(await check("apiVersion: apps/v1beta1\nkind: Deployment\n")).toMatch(/^m\/a.yaml:1: .*it is in `apps\/v1`/);
  expect(await check("apiVersion: v1\nkind: Deployment\n")).toContain("did you mean `apiVersion: apps/v1`?");
});

test("a kind of an unknown group is one warning, for all files and environments", async () => {
  const other = "apiVersion: x.test/v1\nkind: Thing\n";
  const files = { ...KUBERNETES, "m/a.yaml.tpl": `${other}---\n${other}`, "m/b.yaml.tpl": `${other}a: {{ env }}\n` };
  const warnings = await said(files, ["uat", "prod"]);
  expect(new Set(warnings).size).toBe(1);
  expect(warnings[0]).toContain("m/a.yaml.tpl:2: warning there is no schema for `Thing` of `x.test/v1`");
});

test("JSON, later documents and the items of a List are checked; other files are not", async () => {
  const bad = { apiVersion: "v1", kind: "Pod", metadata: { name: "a" }, spec: { replicas: "x" } };
  const all = await said({
    ...KUBERNETES,
    ".agcrc.yaml": "validate: {kubernetes: [_schemas], exclude: [patch.yaml]}",
    "m/module.yaml": "apiVersion: v1\nkind: Nothing\n",
    "m/a.json": JSON.stringify(bad, null, 1),
    "m/b.yaml": `${POD}---\n---\napiVersion: v1\nkind: List\nitems:\n- ${JSON.stringify(bad)}\n`,
    "m/c.yaml": "kind: Pod\nspec: 1\n",
    "m/d.yaml": "not: [yaml",
    "m/patch.yaml": JSON.stringify(bad),
  });
  expect(all.map((one) => one.split(": ")[0])).toEqual(["m/a.json:8", "m/b.yaml:9"]);
});

const CRD = (schema) => `apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata: {name: things.x.test}
spec:
  group: x.test
  names: {kind: Thing}
  versions:
    - {name: v0, served: false}
    - name: v1
      schema: {openAPIV3Schema: {type: object, properties: {metadata: {type: object}, spec: ${schema}}}}
`;
const THING = "apiVersion: x.test/v1\nkind: Thing\nmetadata: {name: a, labels: {a: b}}\n";
const object = (properties, more = "") => `{type: object, properties: {${properties}}${more && `, ${more}`}}`;
const OPEN = "x-kubernetes-preserve-unknown-fields: true";

test.each([
  [object("a: {type: string}"), "{a: null}", ""],
  [object("a: {type: string}"), "{b: 1}", "Thing has no field `spec.b`"],
  ["{type: object}", "{b: 1}", "Thing has no field `spec.b`"],
  [object("a: {type: string}", OPEN), "{b: {c: 1}}", ""],
  [object(`a: ${object("b: {type: string}")}`, OPEN), "{a: {c: 1}}", "Thing has no field `spec.a.c`"],
  [`{${OPEN}}`, "[1]", ""],
  [object("a: {type: string, default: x}", "required: [a]"), "{}", ""],
  [object("a: {type: string}", "required: [a]"), "{a: null}", "Thing needs `spec.a`"],
  [object("a: {type: string, nullable: true}", "required: [a]"), "{a: null}", ""],
  ["{type: array, items: {type: string}}", "[null]", "must be text, not null"],
  ["{type: array, items: {type: string}, x-kubernetes-list-type: set}", "[a, a]", "repeats an earlier item"],
  ["{type: array, items: {type: string}, minItems: 2}", "[a]", "must have at least 2 items"],
  ["{x-kubernetes-int-or-string: true, anyOf: [{type: integer}, {type: string}], pattern: '^1'}", "5", ""],
  ["{x-kubernetes-int-or-string: true}", "true", "must be an integer or text, not a boolean"],
  ["{type: string, pattern: '(?i)^[[:alpha:]]+$'}", "aB", ""],
  ["{type: string, pattern: '^a+$'}", "b", "must match `^a+$`"],
  ["{type: string, pattern: '^a+$', maxLength: 3, format: ipv4}", SECRET, ""],
  ["{type: string, maxLength: 1}", "😀", ""],
  ["{type: string, format: cidr}", "10.0.0.1", "must be a network"],
  ["{type: integer, minimum: 1, exclusiveMinimum: true}", "1", "must be more than 1"],
  ["{type: number, multipleOf: 0.1}", "0.3", ""],
  ["{type: integer}", "0", ""],
  [object("a: {}, b: {}", "oneOf: [{required: [a]}, {required: [b]}]"), "{a: 1}", ""],
  [object("a: {}, b: {}", "oneOf: [{required: [a]}, {required: [b]}]"), "{a: 1, b: 1}", "must fit only one"],
  [object("a: {}, b: {}", "anyOf: [{required: [a]}, {required: [b]}]"), "{}", "needs `spec.a`; or Thing needs"],
  [object("a: {}, b: {}", "allOf: [{properties: {a: {minimum: 2}}}]"), "{a: 1, b: 1}", "`spec.a` must be at least 2"],
  [object("a: {}", "not: {required: [a]}"), "{a: 1}", "forbids"],
  [object("a: {}", "x-kubernetes-embedded-resource: true"), "{kind: A, metadata: {name: a}}", ""],
  [object("a: {}", "x-kubernetes-validations: [{rule: 'false'}]"), "{}", ""],
])("a CRD with %s and a resource with %s", async (schema, spec, message) => {
  const all = await check(`${THING}spec: ${spec}\n`, { "_schemas/crd.yaml": CRD(schema) });
  if (message === "") expect(all).toBe("");
  else expect(all).toContain(message);
});

test("a custom resource has the metadata of all objects, and only the versions that are served", async () => {
  const crd = { "_schemas/crd.yaml": CRD("{}") };
  expect(await check(THING.replace("labels", "lables"), crd)).toContain("has no field `metadata.lables`");
  expect(await check(THING.replace("v1", "v0"), crd)).toContain("it is in `x.test/v1`");
});

test("a CRD in the build counts, as each environment has it", async () => {
  const crd = CRD("{type: {{ 'integer' if env == 'prod' else 'string' }} }");
  const files = { ...KUBERNETES, "a/thing.yaml.tpl": `${THING}spec: x\n`, "z/crd.yaml.tpl": crd };
  const errors = (await diagnose(files, ["uat", "prod"])).filter(({ severity }) => severity === "error");
  expect(errors).toMatchObject([{ message: "`spec` must be an integer, not text", environments: ["prod"] }]);
});

test("a folder of published CRDs may hold other objects, and a long file is read when its group is met", async () => {
  const files = {
    "_schemas/kustomization.yaml": "apiVersion: kustomize.config.k8s.io/v1beta1\nkind: Kustomization\n",
    "_schemas/crd.yaml": `${CRD("{type: integer}")}\n#${"-".repeat(20_000)}\n`,
  };
  expect(await check(`${THING}spec: 1\n`, files)).toBe("");
  expect(await check(`${THING}spec: a\n`, files)).toContain("`spec` must be an integer");
});

test.each([
  [{ "_schemas/x.json": "{" }, "_schemas/x.json:1: invalid JSON"],
  [{ "_schemas/x.yaml": "a: 1" }, "_schemas/x.yaml: this is neither OpenAPI nor a CustomResourceDefinition"],
  [{ "_schemas/v2.json": OPENAPI.replace('"io.k8s.api.core.v1.Spec":', '"x":') }, 'core.v1.Spec"]` is not defined'],
  [{ "_schemas/v2.json": OPENAPI.replace('"integer"', '"int"') }, "this is no valid schema"],
  [{ "_schemas/crd.yaml": CRD("{type: strign}") }, "_schemas/crd.yaml:10: this is no valid CustomResourceDefinition"],
  [{ "_schemas/crd.yaml": CRD("{pattern: '('}") }, "must be a regular expression"],
  [{ ".agcrc.yaml": "validate:\n  kubernetes:\n    - _nowhere" }, ".agcrc.yaml:3: there is no YAML or JSON file at"],
])("a broken schema is an error: %#", async (files, message) => {
  expect(await check(`${POD}spec: {}\n---\n${THING}`, files)).toContain(message);
});
