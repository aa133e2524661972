import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { blocksOf } from "../support/blocks.js";
import { REPO, sandbox } from "../support/sandbox.js";

function built(name, ...answers) {
  const box = sandbox();
  box.ok("create", name, ".", ...answers);
  expect(box.agc("build", "--all")).toMatchObject({ code: 0, err: "" });
  return box;
}

test.each(["single_ec2", "kubernetes", "nginx", "nginx tls=yes"])(
  "%s lints clean, and passes check in a clone that converts line ends",
  (words) => {
    const box = built(...words.split(" "));
    expect(box.agc("lint").code).toBe(0);
    const { code, out, err } = box.sh(`git init -qb main; git add -A; git commit -qm start
      git clone -q -c core.autocrlf=true . ../clone; cd ../clone; make -s check; AGC_CONF=conf_prod.yaml make -s build`);
    expect([code, err]).toEqual([0, ""]);
    expect(out).toMatch(/^prod\/1 -> _builds\/prod\/1: \d+ unchanged/m);
  },
);

test.each(["single_ec2", "kubernetes", "nginx"])("%s prints its next step, and has the manual's CI jobs", (name) => {
  const box = sandbox();
  expect(box.agc("create", name, "my shop").err).toContain("Next: cd 'my shop' && agc build --all\n");
  const jobs = [".github/workflows/agc.yml", ".gitlab-ci.yml"].map((path) => box.read(`my shop/${path}`));
  expect(jobs).toEqual(blocksOf("docs/pull-requests.md", "yaml").slice(0, 2));
  expect(box.read("my shop/.gitignore")).toContain("node_modules/\n");
});

test("--force keeps a repository's own package.json and .gitignore, and warns only where they differ", () => {
  const own = { "package.json": '{"name": "ours"}', ".gitignore": "node_modules/\n_revealed/\n" };
  const box = sandbox({ ...own, Makefile: "ours" });
  const { err } = box.agc("create", "single_ec2", ".", "--force");
  expect(err.match(/kept your .*/g)).toEqual(["kept your `package.json`"]);
  expect(err).toContain("Next: agc build --all\n");
  expect(Object.keys(own).map(box.read)).toEqual(Object.values(own));
  expect(box.read("Makefile")).toContain("AGC_CONF");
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

test.each([
  ["prod", "apps.entries.web.replicas=1", "web needs two replicas in prod, not 1"],
  ["dev", "apps.entries.api.host=dev.shop.example.com", "api shares the host dev.shop.example.com"],
])("kubernetes has a rule in %s against %s", (env, assignment, message) => {
  const box = sandbox();
  box.ok("create", "kubernetes", ".");
  expect(box.fails("build", "-e", env, "--set", assignment)).toContain(message);
});
