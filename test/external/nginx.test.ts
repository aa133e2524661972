import { expect, test } from "vitest";
import { sandbox } from "../support/sandbox.js";

test.each([
  ["uat", "no"],
  ["prod", "no"],
  ["prod", "yes"],
])("nginx accepts the boilerplate's %s, with tls=%s", (env, tls) => {
  const box = sandbox();
  box.ok("create", "nginx", ".", `tls=${tls}`, ...(tls === "yes" ? [`certificates=${box.home}`] : []));
  box.sh(`cd ..; for host in example.com app.example.com; do mkdir $host
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=$host -keyout $host/privkey.pem -out $host/fullchain.pem
  done`);
  // Even a test opens the logs and the sockets, so they all go into the sandbox.
  const folders = ["logs", "run", "temp"].map((name) => `nginx.folders.${name}=${box.home}`);
  const sockets = ["http", "https"].map((name) => `nginx.listen.${name}=unix:${box.home}/${name}`);
  box.ok("build", "-e", env, ...[...folders, ...sockets].flatMap((assignment) => ["--set-string", assignment]));
  const { code, err } = box.run(box.path(`_builds/${env}/1/test.sh`), [], {
    env: { PATH: `${box.env.PATH}:/usr/sbin` },
  });
  expect(err).toContain("test is successful");
  expect(err).not.toContain("[warn]");
  expect(code).toBe(0);
  expect(box.read(`_builds/${env}/1/nginx/sites/app.conf`).includes("ssl_certificate")).toBe(tls === "yes");
});
