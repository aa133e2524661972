// Eleven environments of one application, as kustomize renders them.

import { expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { sandbox } from "../support/sandbox.js";
import { withPrograms } from "./programs.js";

const ENVS =
  "qa test-gpu test-non-gpu load-gpu load-non-gpu staging-us staging-eu staging-asia prod-us prod-eu prod-asia";

const BASE = {
  "base/kustomization.yaml": `
resources: [web.yaml]
labels: [{pairs: {app: web}, includeSelectors: true}]
configMapGenerator: [{name: settings, literals: [LOG_LEVEL=info, CACHE_TTL=60]}]`,
  "base/web.yaml": `
apiVersion: apps/v1
kind: Deployment
metadata: {name: web}
spec:
  template:
    spec:
      containers:
        - name: web
          image: shop/web
          ports: [{containerPort: 3000}]
          envFrom: [{configMapRef: {name: settings}}]
---
apiVersion: v1
kind: Service
metadata: {name: web}
spec: {ports: [{port: 80, targetPort: 3000}]}`,
};

function overlay(name, index) {
  const [stage] = name.split("-");
  const env = [{ name: "DB_HOST", value: `db-${index}.internal` }];
  if (name.endsWith("gpu")) env.push({ name: "GPU", value: String(!name.includes("non")) });
  const container = { name: "web", env, ...(stage === "prod" && { resources: { limits: { memory: "2Gi" } } }) };
  const spec = { replicas: stage === "prod" ? index : 1, template: { spec: { containers: [container] } } };
  return JSON.stringify({
    resources: ["../../base"],
    namespace: stage,
    namePrefix: `${name}-`,
    images: [{ name: "shop/web", newTag: stage === "prod" ? "1.10" : `1.11.${index}` }],
    configMapGenerator: [{ name: "settings", behavior: "merge", literals: [`REGION=${name.split("-").at(-1)}`] }],
    patches: [
      { patch: JSON.stringify({ apiVersion: "apps/v1", kind: "Deployment", metadata: { name: "web" }, spec }) },
    ],
  });
}

test("they come back from a project of at most 35% of their lines, which lints clean", () => {
  const names = ENVS.split(" ");
  const box = sandbox(BASE);
  for (const [index, name] of names.entries()) {
    box.write({ [`overlays/${name}/kustomization.yaml`]: overlay(name, index) });
    const { code, out, err } = box.run("kubectl", ["kustomize", `overlays/${name}`], { env: withPrograms(box) });
    expect(code, err).toBe(0);
    box.write({ [`envs/${name}/web.yaml`]: out });
  }
  box.ok("adopt", ...names.map((name) => `envs/${name}`), "--out", "config");
  const lines = (folder) => box.list(folder).flatMap((path) => box.read(`${folder}/${path}`).match(/\n/g)).length;
  expect(lines("config") / lines("envs")).toBeLessThan(0.35);

  box.ok("-C", "config", "lint");
  box.ok("-C", "config", "build", "--all");
  box.ok("-C", "config", "check", "--all", "--deny-warnings");
  const documents = (path) => parseAllDocuments(box.read(path), { version: "1.1" }).map((one) => one.toJS());
  for (const name of names) {
    expect(documents(`config/_builds/${name}/1/app/web.yaml`)).toEqual(documents(`envs/${name}/web.yaml`));
  }
});
