import { AgcError, compile, errors, findConf, openProject } from "../../src/index.js";
import { project } from "../support/sandbox.js";

/** The errors and warnings of compiling some environments of these files, in this process. */
export async function diagnose(files, envs = ["uat"], options = {}) {
  try {
    const opened = await openProject({ root: project(files).root });
    const confs = envs.map((env) => findConf(opened, env));
    return (await compile(opened, confs, options)).flatMap(({ warnings }) => warnings);
  } catch (error) {
    if (error instanceof AgcError) return error.diagnostics;
    throw error;
  }
}

/** The same, each as `file:line: message (hint)`, with `warning` before the message of one that is. */
export async function said(files, envs, options) {
  return (await diagnose(files, envs, options)).map(
    ({ severity, place, message, hint }) =>
      `${errors.fileAndLine(place)}: ${severity === "warning" ? "warning " : ""}${message}${hint ? ` (${hint})` : ""}`,
  );
}

const ref = (name) => ({ $ref: `#/definitions/${name}` });
const text = { type: "string" };
const texts = { type: "object", additionalProperties: text };
const kind = (group, name, properties) => ({
  type: "object",
  properties: { apiVersion: text, kind: text, metadata: ref(META), ...properties },
  "x-kubernetes-group-version-kind": [{ group, version: "v1", kind: name }],
});
const keyed = (items, ...keys) => ({
  type: "array",
  items,
  "x-kubernetes-list-type": "map",
  "x-kubernetes-list-map-keys": keys,
});
const META = "io.k8s.apimachinery.pkg.apis.meta.v1.ObjectMeta";
const QUANTITY = "io.k8s.apimachinery.pkg.api.resource.Quantity";
const PORT = "io.k8s.apimachinery.pkg.util.intstr.IntOrString";

/** A few made-up kinds, in the form in which a cluster gives OpenAPI v2. */
export const OPENAPI = JSON.stringify({
  swagger: "2.0",
  definitions: {
    [META]: { type: "object", properties: { name: text, generateName: text, labels: texts, annotations: texts } },
    [QUANTITY]: text,
    [PORT]: { type: "string", format: "int-or-string" },
    "io.k8s.api.core.v1.Secret": kind("", "Secret", {
      data: { type: "object", additionalProperties: { type: "string", format: "byte" } },
    }),
    "io.k8s.api.core.v1.Pod": kind("", "Pod", { spec: ref("io.k8s.api.core.v1.Spec") }),
    "io.k8s.api.apps.v1.Deployment": kind("apps", "Deployment", { spec: ref("io.k8s.api.core.v1.Spec") }),
    "io.k8s.api.core.v1.Spec": {
      type: "object",
      properties: {
        replicas: { type: "integer", format: "int32" },
        image: text,
        policy: { type: "string", enum: ["Always", "Never"] },
        port: ref(PORT),
        limits: { type: "object", additionalProperties: ref(QUANTITY) },
        raw: { type: "object" },
        env: keyed({ type: "object", properties: { name: text, value: text }, required: ["name"] }, "name"),
        ports: keyed(
          { type: "object", properties: { port: { type: "integer" }, protocol: { ...text, default: "TCP" } } },
          "port",
          "protocol",
        ),
      },
    },
  },
});

export const KUBERNETES = { ".agcrc.yaml": "validate: {kubernetes: [_schemas]}", "_schemas/v2.json": OPENAPI };
export const POD = "apiVersion: v1\nkind: Pod\nmetadata: {name: a}\n";
