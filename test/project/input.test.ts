import { describe, expect, test } from "vitest";
import { AGC, project, sandbox } from "../support/sandbox.js";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const SAVED = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": utf16,
  "big-endian UTF-16": (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "trailing spaces": (text) => text.replace(/(?<!two)\n/g, " \t\n"),
  "no final newline": (text) => text.trimEnd(),
};
const SAVED_YAML = {
  ...SAVED,
  "a leading ---": (text) => `---\n${text}...\n`,
  "%YAML": (text) => `%YAML 1.1\n---\n${text}`,
  "tabs after colons": (text) => text.replaceAll(": ", ":\t"),
  CR: (text) => text.replaceAll("\n", "\r"),
};

describe("files as people save them give the same result", () => {
  const files = {
    "conf_uat.yaml": "name: uat\nnumber: 1\ncity: Zürich\n",
    "project.yaml": "text: |\n  two\nmode: 0644\nflag: no\nat: {{ conf.city }}\n",
    "mö d/module.yaml": "list:\n  - {{ project.at }}\n  - a\nlist@uat: !append [b]\n",
  };
  const values = (box) => box.ok("inspect", "--yaml");

  test.each(Object.entries(SAVED_YAML))("confs and values with %s", (_, save) => {
    const saved = Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)]));
    expect(values(project(saved))).toBe(values(project(files)));
  });

  test.each(Object.entries(SAVED))(".env, TOML and JSON with %s", (_, save) => {
    const box = sandbox({
      ".env": save("a=é\nb='x y'\n"),
      "v.toml": save('[c]\nd = "ü"\n'),
      "v.json": save('{\n\t"e": 1\n}\n'),
    });
    expect(box.ok("resolve", ".env", "v.toml", "v.json")).toBe("a: é\nb: x y\nc:\n  d: ü\ne: 1\n");
  });

  test("a template keeps its own line ends, header or not, and comes out as UTF-8", () => {
    const box = sandbox({ "a b é.tpl": utf16("{#---\r\nwhen: true\r\n---#}\r\n{{ 'é' }}\r\nend") });
    expect(box.ok("render", "a b é.tpl")).toBe("é\r\nend");
  });

  test.each([
    [Buffer.from("a: 1\nb: Z\xfcrich\n", "latin1"), "project.yaml:2:5: error: this byte is not UTF-8"],
    [Buffer.from("a: 1\n", "utf16le"), "UTF-16 without a byte-order mark"],
    [Buffer.from("fffe000061000000", "hex"), "UTF-32"],
    [utf16("a: 1\nb: \ud800\n"), "project.yaml:2:4: error: this is not valid UTF-16"],
    ["a:\n\u00a0\u00a0b: 1\n", "project.yaml:2:1: error: this has a no-break space"],
    ["a:\n  -\u00a0b\n", "project.yaml:2:3: error: this has a no-break space"],
    ["a:\u00a01\nb: 2\n", "hint: this line has a no-break space"],
    ["a:\n\tb: 1\n", "project.yaml:2:1: error: invalid YAML: tabs"],
  ])("or else a message names the cause (%#)", (content, message) => {
    expect(project({ "project.yaml": content }).fails("build")).toContain(message);
  });
});

describe("each limit refuses under a 1 GiB heap", () => {
  const bomb = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`);
  const doubling = Array.from({ length: 40 }, (_, n) => `a${n + 1}: [{{ project.a${n} }}, {{ project.a${n} }}]`);
  const chain = Array.from({ length: 3000 }, (_, n) => `a${n}: {{ project.a${n + 1} }}`);
  test.each([
    ["a large values file", "project.yaml", `# ${"x".repeat(32 << 20)}`, "32 MiB"],
    ["a large template", "m/a.tpl", "x".repeat((32 << 20) + 1), "32 MiB"],
    ["nested lists", "project.yaml", `a: ${"[".repeat(5000)}${"]".repeat(5000)}`, "200 levels"],
    [
      "nested maps",
      "project.yaml",
      Array.from({ length: 300 }, (_, n) => `${" ".repeat(n)}a:\n`).join(""),
      "200 levels",
    ],
    ["nested JSON", "m/module.json", `{"a": ${"[".repeat(50_000)}`, "200 levels"],
    ["an alias bomb", "project.yaml", ["a0: &a0 x", ...bomb].join("\n"), "5 million nodes"],
    ["expressions that double", "project.yaml", ["a0: x", ...doubling].join("\n"), "5 million nodes"],
    ["a chain of expressions", "project.yaml", chain.join("\n"), "200 levels"],
    ["a long range", "m/a.tpl", "{{ range(10**9) | list }}", "10 million"],
    [
      "nested loops",
      "m/a.tpl",
      "{% for a in range(10**6) %}{% for b in range(10**6) %}{% endfor %}{% endfor %}",
      "50 million",
    ],
    ["repeated text", "m/a.tpl", "{{ 'x' * 10**10 }}", "256 MiB"],
    ["a long output", "m/a.tpl", "{% set x = 'x' * 10**6 %}{% for n in range(999) %}{{ x }}{% endfor %}", "256 MiB"],
    [
      "a list that doubles",
      "m/a.tpl",
      `{% set l = [1] %}${"{% set l = [l, l] %}".repeat(99)}{{ l }}`,
      "5 million nodes",
    ],
    ["many tags", "m/a.tpl", "{{1}}".repeat(4_000_000), "500,000 tags"],
    ["many changes", "m/a.tpl", "{% for n in range(10**7) %}{% do [].append(n) %}{% endfor %}", "1 million lists"],
    ["an include of itself", "m/a.tpl", "{% include 'a.tpl' %}", "200 levels"],
  ])("%s", (_, file, text, limit) => {
    const { code, err } = project({ [file]: text }).run(process.execPath, ["--max-old-space-size=1024", AGC, "build"]);
    expect([code, err.slice(0, file.length + 1)]).toEqual([2, `${file}:`]);
    expect(err).toContain(`over the limit of ${limit}`);
  });
});

test("`__proto__` and `constructor` are plain keys everywhere", () => {
  const box = project({
    "m/module.yaml": "__proto__: {a: 1}\n__proto__@uat: {b: 2}\nconstructor: 3\n",
    "m/module.schema.json": '{"required": ["__proto__"]}',
    "m/a.tpl": "{{ module | same }} {{ {}.a is defined }} {{ toString is defined }}",
    "filters/f.mjs": "export const same = (value) => ({ ...value });",
  });
  expect(box.ok("build", "--set", "m.__proto__.c=4", "--only", "m/a", "--stdout")).toBe(
    '{"__proto__": {"a": 1, "b": 2, "c": 4}, "constructor": 3} false false',
  );
});
