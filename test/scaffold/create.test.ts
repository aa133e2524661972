import { chmodSync, mkdirSync, readdirSync, readFileSync, readlinkSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { sandbox } from "../support/sandbox.js";

/** A sandbox with the boilerplate `b` of these files. */
function start(files) {
  const inRepo = Object.entries(files).map(([path, content]) => [`../repo/b/${path}`, content]);
  return sandbox(Object.fromEntries(inRepo), { AGC_BOIL: "~/repo" });
}
const recipe = (settings, files = { "base/a": "" }) => start({ "boilerplate.yaml": settings, ...files });

test("a plain folder is copied as it is, but for .git", () => {
  const box = start({ "project.yaml": "", "base/%{x}": "%{x}", "run.sh": "", ".hidden": "", ".git/HEAD": "" });
  chmodSync(box.path("../repo/b/run.sh"), 0o555);
  mkdirSync(box.path("../repo/b/empty"));
  symlinkSync("../run.sh", box.path("../repo/b/base/link"));
  expect(box.ok("create", "b", "new/out")).toBe(`creating project: new/out\nusing boilerplate: ${box.home}/repo/b\n`);
  expect(box.list("new/out")).toEqual([".hidden", "base/%{x}", "base/link", "project.yaml", "run.sh"]);
  expect(statSync(box.path("new/out/run.sh")).mode & 0o700).toBe(0o700);
  expect(readlinkSync(box.path("new/out/base/link"))).toBe("../run.sh");
  expect(readdirSync(box.path("new/out/empty"))).toEqual([]);
  expect(readdirSync(box.path("new"))).toEqual(["out"]);
});

test("a recipe gives base, then the folders that match, with answers in names and text", () => {
  const binary = Buffer.from("\0%{name}");
  const box = recipe(
    `intro: Hello
outro: Made %{name}
binaries: ["*.dat"]
before:
params:
  name: {default: app}
  version: {default: 1.10}
  ci: {type: yesno, default: no}
  host: {type: select, list: [github, gitlab], default: gitlab, condition: ci=yes}
  db: {condition: ci=no}
  title: {type: expr, code: "name | upper ~ ('+' if ci else '-')"}
  image: {default: "%{name}:%{version}"}
`,
    {
      "base/%{name}/a.tpl": "%{title} %{image} [%{db}] %{other} {{ conf.name }} 100%",
      "base/%{db}/left-out": "",
      "base/which": "base",
      "base/latin1": Buffer.from("\xe9 %{name}", "latin1"),
      "base/deep/x.dat": "%{name}",
      "base/blob": binary,
      "ci=yes/which": "ci",
      "ci=no/never": "",
      "host=gitlab/which": "%{host}",
    },
  );
  expect(box.agc("create", "b", "out", "name=$&%{ci}", "ci=Y")).toMatchObject({
    code: 0,
    err: "Hello\nMade $&%{ci}\n",
  });
  expect(box.list("out")).toEqual(["$&%{ci}/a.tpl", "blob", "deep/x.dat", "latin1", "which"]);
  expect(box.read("out/$&%{ci}/a.tpl")).toBe("$&%{CI}+ $&%{ci}:1.10 [] %{other} {{ conf.name }} 100%");
  expect(box.read("out/which")).toBe("gitlab");
  expect(box.read("out/deep/x.dat")).toBe("%{name}");
  expect(readFileSync(box.path("out/blob"))).toEqual(binary);
  expect(readFileSync(box.path("out/latin1"), "latin1")).toBe("\xe9 $&%{ci}");
});

test.each([
  ["params: {a: }", [], "`a` has no answer and no default"],
  ["params: {name: }", ["nmae=x"], "did you mean `name`?"],
  ["params: {a: {type: yesno}}", ["a=maybe"], "must be yes or no"],
  ["params: {a: {type: select, list: [x, y]}}", ["a=z"], "must be one of x, y"],
  ["params: {a: {type: ruby}}", [], "boilerplate.yaml:1:20: error: unknown type `ruby`"],
  ["params: {a: {condition: b=1}, b: }", [], "for a parameter above this one"],
  ["params: {a: {type: expr, code: nope}}", [], "boilerplate.yaml:1:10: error:"],
  ["params: {a: {type: expr, code: getenv('HOME')}}", [], "reads only other parameters"],
  ["aftre: {a: b}", [], "did you mean `after`?"],
])("%s with %j is an error", (settings, answers, message) => {
  const box = recipe(settings);
  expect(box.fails("create", "b", "out", ...answers)).toContain(message);
  expect(box.has("out")).toBe(false);
});

test("no answer, name or link leads outside", () => {
  const box = recipe("params: {a: }", { "base/%{a}/f": "" });
  for (const answer of ["..", "../x", `${box.home}/x`, "x/../..", "."]) {
    expect(box.fails("create", "b", "out", `a=${answer}`)).toContain("no path inside the project");
  }
  expect(box.fails("create", "../repo/b", "out", "a=x")).toContain("there is no boilerplate");
  box.ok("create", "b", "out", "a=com/acme");
  expect(box.list("out")).toEqual(["com/acme/f"]);

  symlinkSync(box.path("../bin"), box.path("out/link"));
  expect(box.fails("create", "b", "out", "a=link", "--force")).toContain("must be a folder, and no link");
  symlinkSync("../../../bin", box.path("../repo/b/base/up"));
  expect(box.fails("create", "b", "other", "a=x")).toContain("leads out of the boilerplate");
  expect(box.list("../bin")).toEqual(["agc"]);
});

test("a folder that is not empty needs --force, or a recipe with `force`", () => {
  const box = recipe("", { "base/a": "new" });
  box.write({ "out/a": "old", "out/mine": "mine" });
  expect(box.fails("create", "b", "out")).toContain("--force");
  box.ok("create", "b", "out", "--force");
  expect([box.read("out/a"), box.list("out")]).toEqual(["new", ["a", "mine"]]);
  box.write({ "../repo/b/boilerplate.yaml": "force: true" });
  box.ok("create", "b", "out");
});

test("commands run only with --trust, in the new folder, before and after its files", () => {
  const box = recipe("before: {First: ls > ../before}\nafter: {Then: ls > ../after; echo said}");
  expect(box.agc("create", "b", "one").err).toMatch(/skipped 2 commands; `--trust` runs them:\n {2}First:\n {4}\$ ls/);
  expect(box.has("after")).toBe(false);
  const { out, err } = box.agc("create", "b", "two", "--trust");
  expect([box.read("before"), box.read("after")]).toEqual(["", "a\n"]);
  expect(err).toMatch(/^said$/m);
  expect(out).not.toContain("said");
});

test("an answer is one word wherever it stands in a command", () => {
  const answer = `a  b'; touch x; "$(touch y)" \`touch z\` \\ *`;
  const script = `show() { printf '<%s>\\n' "$@"; }
# it's a comment
show %{a} "%{a}" '%{a}' "it's %{a}" \\'%{a} "$(show %{a})" %{none}
cat <<END
%{a}
END
show %{a}`;
  const box = recipe(
    JSON.stringify({ params: { a: {}, none: { default: "" } }, after: { Show: `exec > ../log\n${script}` } }),
  );
  box.ok("create", "b", "out", `a=${answer}`, "--trust");
  const words = [answer, answer, answer, `it's ${answer}`, `'${answer}`, `<${answer}>`, ""];
  expect(box.read("log")).toBe(`${words.map((word) => `<${word}>\n`).join("")}${answer}\n<${answer}>\n`);
  expect(box.list("out")).toEqual(["a"]);
});

test.each(["sh -c 'touch %{a}'", 'eval "touch %{a}"'])("%s, which parses twice, takes only a plain word", (command) => {
  const box = recipe(JSON.stringify({ params: { a: {} }, after: { Again: command } }));
  expect(box.fails("create", "b", "out", "a=b; touch c", "--trust")).toContain("would be read as shell");
  box.ok("create", "b", "out", "a=b", "--trust");
  expect(box.list("out")).toEqual(["a", "b"]);
});

test("every missing answer is reported at once", () => {
  const params = "params: {a: {}, b: {type: expr, code: a | upper}, c: {type: yesno}}";
  const box = sandbox({ "repo/r/config.yml": params, "repo/r/base/x": "" }, { AGC_BOIL: "repo" });
  expect(box.fails("create", "r", "out").match(/`\w` has no answer/g)).toEqual([
    "`a` has no answer",
    "`c` has no answer",
  ]);
});

test("a Ruby parameter is shown its `expr` form", () => {
  const box = sandbox(
    { "repo/r/config.yml": "params: {a: {type: ruby, code: x}}", "repo/r/base/x": "" },
    { AGC_BOIL: "repo" },
  );
  expect(box.fails("create", "r", "out")).toMatch(
    /config.yml:1:20: error: unknown type `ruby`[\s\S]*type: expr, code:/,
  );
});
