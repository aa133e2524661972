import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { withPrograms } from "./programs.js";

function checkedBy(files, run, sources) {
  const box = project({ ".agcrc.json": JSON.stringify({ validate: { programs: [{ files, run }] } }), ...sources });
  Object.assign(box.env, withPrograms(box));
  return box;
}

const errorsIn = (text) => text.match(/^\S+ error: .*/gm);

test.each(["tty", "gcc"])("shellcheck's format %s fails a build at the template's line, once", (format) => {
  const script = (word) => `#!/bin/sh\n{% if env == "uat" %}\necho testing\n{% endif %}\nls ${word}/{{ env }}\n`;
  const box = checkedBy("*.sh", ["shellcheck", "--format", format], { "m/a.sh.tpl": script("$1") });
  expect(errorsIn(box.fails("build", "--all"))).toEqual([
    expect.stringMatching(/^m\/a.sh.tpl:5:\d: error: `shellcheck` fails: .*Double quote to prevent globbing/),
  ]);
  expect(box.has("_builds")).toBe(false);
  box.write({ "m/a.sh.tpl": script('"$1"') });
  box.ok("build", "--all");
});

test("cfn-guard fails a build at the line of the value, or of the template", () => {
  const box = checkedBy("cfn/*", ["cfn-guard", "validate", "--rules", "_rules/s3.guard", "--data"], {
    "_rules/s3.guard": 'rule versioned {\n  Resources.*.Properties.Versioning == "Enabled"\n}\n',
    "cfn/module.yaml": "status: Enabled\nstatus@prod: Suspended\n",
    "cfn/a.json.tpl": '{"Resources": {"A": {"Type": "T", "Properties": {\n  "Versioning": "{{ status }}"\n}} }}\n',
  });
  box.ok("build");
  expect(errorsIn(box.fails("build", "-e", "prod"))).toEqual([
    expect.stringMatching(/^cfn\/module.yaml:2:1: error: `cfn-guard` fails: .*"Suspended"/),
  ]);
  box.write({
    "cfn/b.yaml.tpl": "{# a\nnote #}Resources:\n  B:\n    Type: T\n    Properties:\n      Versioning: Never\n",
  });
  expect(errorsIn(box.fails("build"))).toEqual([expect.stringMatching(/^cfn\/b.yaml.tpl:6:19: error: .*"Never"/)]);
});
