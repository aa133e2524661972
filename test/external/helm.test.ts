import { chmodSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { data } from "../compile/support.js";
import { ageKey } from "../secrets/fixtures.js";
import { project } from "../support/sandbox.js";
import { BIN, withPrograms } from "./programs.js";

const key = await ageKey();
const PASSWORD = 'a #b: "c"';
const CHART = "apiVersion: v2\nname: c\nversion: 1.0.0\n";
const object = (kind, rest = "") => `apiVersion: v1\nkind: ${kind}\nmetadata: {name: x}\n${rest}\n`;

function start(files) {
  const box = project({ "../tmp/.keep": "", ...files }, { AGC_AGE_KEY: key.identity });
  Object.assign(box.env, withPrograms(box), { TMPDIR: `${box.home}/tmp` });
  return box;
}

/** A project whose one template patches a chart of one file. */
const withChart = (template, { header = "", body = "", ...files } = {}) =>
  start({
    "_c/Chart.yaml": CHART,
    "_c/templates/a.yaml": template,
    "m/a.yaml.tpl": data(body, `helm:\n  chart: _c\n${header}`),
    ...files,
  });

function documents(box, text) {
  const script =
    "import json, sys, yaml; print(json.dumps([d for d in yaml.load_all(sys.stdin, yaml.CSafeLoader) if d]))";
  return JSON.parse(box.run("/usr/bin/python3", ["-c", script], { input: text }).out);
}

/** Puts a script in front of helm. */
function wrapHelm(box, script) {
  box.write({ "../wrap/helm": `#!/bin/sh\n${script}\nexec ${BIN}/helm "$@"\n` });
  chmodSync(box.path("../wrap/helm"), 0o755);
  box.env.PATH = `${box.home}/wrap:${box.env.PATH}`;
}

test("the chart of `helm create` gives helm's documents with the patch, and `reveal` the real Secret", async () => {
  const box = start({
    "m/module.yaml": `replicas: 1\nreplicas@prod: 3\nreplicas@prod-2: 5\npw: !secret ${await key.seal(PASSWORD)}\n`,
    "m/all.yaml.tpl": data(
      "kind: Deployment\nmetadata: {name: shop-web}\nspec: {minReadySeconds: {{ replicas }} }\n",
      "helm:\n  chart: charts/web\n  release: shop\n  namespace: {{ env.name }}\n  values:\n    replicaCount: {{ replicas }}\n    password: {{ pw }}\n    ingress@prod: {enabled: true}",
    ),
  });
  box.sh("mkdir charts && helm create charts/web");
  box.write({
    "charts/web/crds/a.yaml": object("CustomResourceDefinition"),
    "charts/web/templates/secret.yaml": object(
      "Secret",
      "data: {password: {{ .Values.password | b64enc }} }\nstringData:\n  url: {{ print .Values.password .Release.Namespace | quote }}\n  conf: |\n    port 80\n    sum {{ .Values.password | sha256sum }}",
    ),
  });
  expect(box.agc("build", "--all")).toMatchObject({ code: 0, err: "" });
  for (const [env, replicas] of Object.entries({ uat: 1, prod: 3, "prod-2": 5 })) {
    const values = { replicaCount: replicas, password: PASSWORD, ingress: { enabled: env !== "uat" } };
    const flags = ["template", "shop", "charts/web", "-n", env, "--include-crds", "--skip-tests", "-f", "-"];
    const wanted = documents(box, box.run("helm", flags, { input: JSON.stringify(values) }).out);
    wanted.find(({ kind }) => kind === "Deployment").spec.minReadySeconds = replicas;
    box.ok("reveal", "-e", env);
    expect(documents(box, box.read(`_revealed/${env}/1/m/all.yaml`))).toEqual(wanted);

    const secret = "__secret_pw_[0-9a-f]{8}__";
    Object.assign(
      wanted.find(({ kind }) => kind === "Secret"),
      {
        data: { password: expect.stringMatching(`^${secret}$`) },
        stringData: {
          url: expect.stringMatching(`^${secret}${env}$`),
          conf: expect.stringMatching(`^port 80\nsum ${secret}\n$`),
        },
      },
    );
    expect(documents(box, box.read(`_builds/${env}/1/m/all.yaml`))).toEqual(wanted);
  }
  expect(box.list("_builds/uat/1")).toEqual([".agc-manifest", "m/all.yaml", "m/module.yaml"]);
  expect(readdirSync(box.path("../tmp"))).toEqual([".keep"]);

  const line = box.read("_builds/prod/1/m/all.yaml").split("\n").indexOf("  replicas: 3") + 1;
  expect(box.ok("explain", "-e", "prod", "--file", `m/all.yaml:${line}`)).toMatch(
    /charts\/web\/templates\/deployment\.yaml:\d+ +replicas: \{\{.*m\/module\.yaml:2/s,
  );
});

test.each([
  ["abc #def", "{{ .Values.pw }}", false],
  ["012345", "{{ .Values.pw }}", false],
  ["[abc, def]", "{{ .Values.pw }}", false],
  ["abc\nadmin: def", "{{ .Values.pw | indent 2 | trim }}", false],
  ["abc\\tdef", '"x{{ .Values.pw }}"', false],
  ["abc def", "{{ .Values.pw }}", true],
  ["abc #def", "x{{ .Values.pw | urlquery }}", true],
  ['abc "\ndef', "{{ .Values.pw | toJson | quote }}", true],
  ["abc\ndef", "|{{ .Values.pw | nindent 4 }}", true],
])("`reveal` of %j as `%s` is whole, or stops (whole: %s)", async (secret, action, isWhole) => {
  const header = `  values: {pw: !secret ${await key.seal(secret)} }`;
  const box = withChart(object("Secret", `stringData:\n  pw: ${action}`), { header });
  box.ok("build");
  const { code, err } = box.agc("reveal");
  expect([code, box.has("_revealed/uat")], err).toEqual([isWhole ? 0 : 2, isWhole]);
  expect(err).not.toMatch(/abc|012345/);
});

test.each(["randAlphaNum 16 | b64enc", "now | unixEpoch", 'now | date "2006-01-02"'])(
  "a field from `%s` is refused by its name, unless the body replaces it",
  (action) => {
    const template = object("Secret", `data:\n  user: u\n  password: {{ ${action} | quote }}`);
    const error = withChart(template).fails("build");
    expect(error).toMatch(/a\.yaml\.tpl:2:1: error: .*`data\.password` in `Secret x`.*_c\/templates\/a\.yaml:6/s);
    expect(error).not.toContain("data.user");
    const box = withChart(template, { body: "data: {password: fixed}" });
    expect(box.ok("build", "--stdout", "--only", "a.yaml")).toContain("password: fixed");
  },
);

test("equal inputs run once, different ones side by side, and values go to standard input only", () => {
  const box = withChart(object("A", "v: {{ .Values.v }}"), { header: "  values: {v: marker, v@prod: marker2}" });
  // Each waits until all four have started: both requests, each twice.
  wrapHelm(
    box,
    `echo "$@" >> ${box.home}/log; grep -rl marker $TMPDIR >> ${box.home}/log
    for n in $(seq 300); do [ $(wc -l < ${box.home}/log) -ge 4 ] && break; sleep 0.1; [ $n = 300 ] && exit 1; done`,
  );
  box.ok("build", "--all");
  expect(box.read("../log").trim().split("\n")).toEqual(Array(4).fill(expect.stringMatching(/^template (?!.*marker)/)));
  expect(["uat", "prod-2"].map((env) => /v: (m.*)/.exec(box.read(`_builds/${env}/1/m/a.yaml`))[1])).toEqual([
    "marker",
    "marker2",
  ]);
});

test("the machine's helm settings, its kubeconfig and editors' backups change nothing", () => {
  const template = object(
    "A",
    'ns: {{ .Release.Namespace }}\nrelease: {{ .Release.Name }}\nkube: "{{ .Capabilities.KubeVersion.Minor }}"\nhas: {{ .Capabilities.APIVersions.Has "a.dev/v1" }}\nfound: {{ lookup "v1" "Secret" "x" "x" | len }}',
  );
  const box = withChart(template, {
    header: "  kubeVersion: 1.30\n  apiVersions: [a.dev/v1]",
    "_c/templates/a.yaml~": object("Backup"),
    "../.kube/config": "not: [yaml",
  });
  Object.assign(box.env, { HELM_NAMESPACE: "mine", HELM_DEBUG: "true", KUBECONFIG: box.path("../.kube/config") });
  const { out, err } = box.agc("build", "--stdout", "--only", "a.yaml");
  expect(err).toBe("");
  expect(documents(box, out)).toMatchObject([{ ns: "default", release: "c", kube: "30", has: true, found: 0 }]);
});

test("a chart may be an archive or stand in the module, is not copied, and is read again when it changes", () => {
  const box = start({ "m/a.yaml.tpl": data("", "helm: {chart: web, chart@prod: web-0.1.0.tgz}") });
  box.sh("cd m && helm create web && helm package web");
  box.ok("build", "--all");
  expect(box.list("_builds/uat/1/m")).toEqual(["a.yaml", "module.yaml"]);
  expect(box.read("_builds/prod/1/m/a.yaml")).toBe(box.read("_builds/uat/1/m/a.yaml"));
  expect(box.ok("explain", "-e", "prod", "--file", "m/a.yaml:2")).toContain(
    "m/web-0.1.0.tgz/templates/serviceaccount.yaml:3",
  );
  box.write({ "m/web/templates/new.yaml": object("New") });
  box.ok("build");
  expect(box.read("_builds/uat/1/m/a.yaml")).toContain("kind: New");
});

test("a version that helm would read as another number gets a warning", () => {
  const header = "  values: {image: {tag: 1.10}, cpu: 0.50, version: 1.5, appVersion: '1.20'}";
  const { err } = withChart(object("A"), { header }).agc("build");
  expect(err.match(/warning: .*/g)).toEqual(["warning: helm reads `1.10` as the number 1.1"]);
});

test("a schema that helm would download is skipped with a warning, and one in the chart is applied", () => {
  const remote = { "_c/values.schema.json": '{"$ref": "https://schemas.invalid/values.json"}' };
  expect(withChart(object("A"), remote).agc("build")).toMatchObject({
    code: 0,
    err: expect.stringContaining("helm would download"),
  });
  const own = { "_c/values.schema.json": '{"$schema": "http://json-schema.org/draft-07/schema#", "required": ["v"]}' };
  expect(withChart(object("A"), own).fails("build")).toMatch(/a\.yaml\.tpl:2:1: error.*missing property 'v'/s);
});

test.each([
  [
    { "_c/Chart.yaml": `${CHART}dependencies: [{name: db, version: 1.0.0}]` },
    /lacks what it depends on: db.*helm dependency build _c/s,
  ],
  [
    { "_c/templates/b.yaml": '\n{{ required "give v" .Values.v }}' },
    /give v.*in the chart at _c\/templates\/b\.yaml:2/s,
  ],
  [{ header: "  release: --help" }, /release name/],
  [{ "_c/Chart.yaml": "" }, /helm fails on the chart `_c`/],
])("a chart that fails is an error at the header's line (%#)", (files, message) => {
  const error = withChart(object("A"), files).fails("build");
  expect(error).toMatch(/^m\/a\.yaml\.tpl:2:1: error/);
  expect(error).toMatch(message);
  expect(error).not.toContain("agc-helm-");
});
