// Kubernetes' own OpenAPI, published CRDs, and manifests with the API server's verdict.

import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { data } from "../compile/support.js";
import { project, REPO, sandbox } from "../support/sandbox.js";
import { withPrograms } from "./programs.js";

const CORPUS = join(REPO, "../shared/corpus/kubernetes");
const SETTINGS = { ".agcrc.yaml": "validate: {kubernetes: [_schemas]}" };

/** The lines that are wrong in each `error_*` manifest. */
const WRONG = {
  array_instead_of_map: [24],
  crd_typo: [40],
  indentation: [22],
  invalid_kind: [16],
  invalid_label: [25],
  invalid_name: [26],
  invalid_protocol_type: [35],
  map_instead_of_array: [30],
  missing_name: [21],
  misspelled_key: [22],
  multiple_fields: [23],
  multiple_resources_all_invalid: [22, 49],
  multiple_resources_one_invalid: [22],
  name_exceeds_max_length: [23],
  quantity: [38],
  x_list_map_default: [27],
  x_list_map_duplicate_key: [51],
};
/** Two break a CEL rule. These schemas list no values of `protocol`, and do not require `image`. */
const NOT_IN_SCHEMAS = ["cel_basic", "cel_basic_multiple", "enum_invalid", "missing_image"];

/** All the groups in one document, in the form of `/openapi/v2`: no `oneOf`, no `default`, and a bare `$ref`. */
function asVersion2() {
  const folder = join(CORPUS, "openapi");
  const convert = (key, value) => {
    if (key === "$ref" && typeof value === "string") return value.replace("components/schemas", "definitions");
    if (Array.isArray(value?.allOf)) return value.allOf[0];
    if (Array.isArray(value?.oneOf)) return { type: "string", format: value.format };
    return key === "default" && value?.$ref === undefined ? undefined : value;
  };
  const parts = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".json"))
    .map((name) => JSON.parse(readFileSync(join(folder, name), "utf8"), convert).components.schemas);
  return JSON.stringify({ swagger: "2.0", definitions: Object.assign({}, ...parts) });
}

const SAVE = {
  v3: (box) => cpSync(join(CORPUS, "openapi"), box.path("_schemas"), { recursive: true }),
  v2: (box) => box.write({ "_schemas/openapi.json": asVersion2() }),
};

describe.skipIf(!existsSync(CORPUS)).each(["v3", "v2"])("with OpenAPI %s", (version) => {
  test("the good manifests and the CRDs pass, and each bad one fails at its line", () => {
    const box = project(SETTINGS);
    SAVE[version](box);
    cpSync(join(CORPUS, "crds"), box.path("_schemas/crds"), { recursive: true });
    cpSync(join(CORPUS, "crds/cert-manager.crds.yaml"), box.path("m/crds.yaml"));
    cpSync(join(CORPUS, "manifests"), box.path("m"), { recursive: true });
    box.write({ "m/module.yaml": "" });
    const bad = box.list("m").flatMap((name) => /^error_(\w+)/.exec(name)?.[1] ?? []);
    expect(bad.sort()).toEqual([...Object.keys(WRONG), ...NOT_IN_SCHEMAS].sort());

    const wanted = Object.entries(WRONG).flatMap(([name, lines]) =>
      lines.map((line) => `m/error_${name}.yaml:${line}`),
    );
    expect(box.fails("build").match(/^\S+?(?=(?::\d+)?: error: )/gm)).toEqual(wanted);
  });

  test("the chart of `helm create` passes, and a wrong value for it fails at its line", () => {
    const values = "{ingress: {enabled: true}, autoscaling: {enabled: true}, service: {port: {{ port }} } }";
    const box = project({
      ...SETTINGS,
      "m/module.yaml": "port: 80\nport@prod: eighty\n",
      "m/web.yaml.tpl": data("", `helm:\n  chart: _web\n  release: shop\n  values: ${values}`),
    });
    Object.assign(box.env, withPrograms(box));
    SAVE[version](box);
    box.sh("helm create web && mv web _web");
    expect(box.agc("build")).toMatchObject({ code: 0, err: "" });
    expect(new Set(box.fails("build", "-e", "prod").match(/^\S+(?= error: )/gm))).toEqual(
      new Set(["m/module.yaml:2:1:"]),
    );
  });

  test("the kubernetes boilerplate passes", () => {
    const box = sandbox();
    cpSync(join(REPO, "boilerplates/kubernetes"), box.root, { recursive: true });
    SAVE[version](box);
    box.write({ ".agcrc.yaml": box.read(".agcrc.yaml").replace("# kubernetes:", "kubernetes:") });
    expect(box.agc("build", "--all")).toMatchObject({ code: 0, err: "" });
    box.write({ "cluster/typo.yaml": "apiVersion: v1\nkind: Namespace\nmetadata: {name: a}\nspek: {}\n" });
    expect(box.fails("build", "--all")).toContain("cluster/typo.yaml:4:1: error: Namespace has no field `spek`");
  });
});
