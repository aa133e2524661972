import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { REPO, sandbox } from "../support/sandbox.js";

function built(name, ...answers) {
  const box = sandbox();
  box.ok("create", name, ".", ...answers);
  expect(box.agc("build", "--all")).toMatchObject({ code: 0, err: "" });
  return box;
}

test.each(["single_ec2", "kubernetes", "nginx", "nginx tls=yes"])("%s builds and passes check", (words) => {
  const box = built(...words.split(" "));
  expect(box.agc("check", "--deny-warnings").code).toBe(0);
  expect(box.sh("AGC_CONF=conf_prod.yaml make -s build").out).toMatch(/^prod\/1 -> /);
  expect(box.sh("git init -q . && git check-attr text _builds/prod/1/x").out).toContain("text: unset");
});

test("no built-in boilerplate has a file that npm would drop or rename", () => {
  const paths = readdirSync(join(REPO, "boilerplates"), { recursive: true });
  expect(paths.filter((path) => /(?:^|\/)(?:\.gitignore|\.npmignore|\.npmrc|package-lock\.json)$/.test(path))).toEqual(
    [],
  );
});

test("single_ec2 makes an instance with user data, tags and its environment's size", () => {
  const box = built("single_ec2");
  const instance = (env) => JSON.parse(box.read(`_builds/${env}/1/cfn/ec2.json`)).Resources.Instance.Properties;
  expect(["uat", "perf", "prod"].map((env) => instance(env).InstanceType)).toEqual([
    "t3.micro",
    "c6i.large",
    "m6i.large",
  ]);
  expect(instance("prod").Tags).toContainEqual({ Key: "Backup", Value: "daily" });
  expect(instance("uat").UserData["Fn::Base64"]["Fn::Join"][1].join("")).toBe(
    box.read("_builds/uat/1/cfn/0_userdata.sh"),
  );
});

test("kubernetes makes what each service needs, and its schema stops `latest`", () => {
  const box = built("kubernetes");
  expect(box.list("_builds/dev/1/apps/worker")).toEqual(["deployment.yaml"]);
  expect(box.list("_builds/prod/1/apps/web")).toEqual([
    "deployment.yaml",
    "disruption-budget.yaml",
    "ingress.yaml",
    "service.yaml",
  ]);
  const { spec } = parse(box.read("_builds/prod/1/apps/web/deployment.yaml"));
  expect([spec.replicas, spec.template.spec.containers[0].image]).toEqual([3, "registry.example.com/shop/web:1.3.2"]);
  expect(box.fails("build", "-e", "dev", "--set", "apps.versions.web=latest")).toContain("versions.web");
});
