import { describe, expect, test } from "vitest";
import { placeholder } from "../../src/data/index.js";
import { print, render } from "./render.js";

describe("values keep how they were written", () => {
  const values = `
    version: 1.10
    country: NO
    mode: 0644
    hex: 0x1F
    big: 7205759403792793611
    vpc: !Ref Vpc
    ports: {80: http}
    job: {on: push, mode: 0644, text: "0o7", ratio: 1.10, vpc: !Ref Vpc}`;
  test.each([
    ["version | replace('.', '-')", "1-10"],
    ["version | split('.')", '["1", "10"]'],
    ["version is version('1.9', '>')", "true"],
    ["'%s|%5s|%.1f' % (version, version, version)", "1.10| 1.10|1.1"],
    ["'{}|{:>5}|{:.3f}'.format(version, version, version)", "1.10| 1.10|1.100"],
    ["[2, version] | sort | first", "1.10"],
    ["version + 1", "2.1"],
    ["country | lower", "no"],
    ["country | length", "2"],
    ["'x-' + country", "x-NO"],
    ["country in ['SE', 'NO']", "true"],
    ["[country] | intersect(['NO']) | join", "NO"],
    ["['SE', country, 'DK'] | sort | join(' ')", "DK NO SE"],
    ["mode | int(base=8)", "420"],
    ["big + 1", "7205759403792793612"],
    ["[80 in ports, ports.get(80), 81 in ports]", '[true, "http", false]'],
    ["[vpc] | map('default') | unique | yamlify", "- !Ref Vpc"],
    ["job | to_nice_yaml", "mode: 0644\non: push\nratio: 1.10\ntext: '0o7'\nvpc: !Ref Vpc\n"],
    ["ports | combine({80: 'web'}) | yamlify", "80: web"],
    ["{80: 'web'} | combine(ports) | yamlify", "80: http"],
    ["dict(ports.copy()) | yamlify", "80: http"],
    ["ports | combine({'a': version}) | yamlify", "80: http\na: 1.10"],
    [
      "{'v': version, 'h': hex, 'b': big, 'm': mode} | to_toml",
      'v = 1.10\nh = 0x1F\nb = 7205759403792793611\nm = "0644"',
    ],
    ["{'v': version, 'h': hex, 'r': vpc} | to_hcl", 'v = 1.10\nh = 31\nr = {\n  Ref = "Vpc"\n}'],
    ["{'V': version, 'C': country, 'N': none} | to_dotenv", "V=1.10\nC=NO\nN="],
  ])("%s", (expression, printed) => expect(print(expression, { values })).toBe(printed));

  test.each(["jsonify", "to_json", "to_toml", "to_hcl"])("%s warns that NO becomes false", (filter) => {
    const warnings = [];
    expect(print(`{'c': country} | ${filter}`, { values, warnings })).toContain("false");
    expect(warnings).toEqual(["`NO` is written as the boolean false"]);
  });
});

test("a power of floats is the nearest float to the exact result", () => {
  expect(print("[10 ** -5, 2 ** 0.5, 1.1 ** 2, 10.0 ** 23, 27 ** (1 / 3)]")).toBe(
    "[1e-05, 1.4142135623730951, 1.2100000000000002, 1e+23, 3.0]",
  );
});

test("a sigma is final only at the end of its word", () => {
  expect(print(`["AΣ'a".title(), "aΣ".swapcase()]`)).toBe(`["Aσ'A", "Aς"]`);
});

describe("writers", () => {
  test.each([
    [String.raw`{'a b=': ' é\\\n#'} | to_properties`, String.raw`a\ b\==\ \u00e9\\\n#`],
    ["'%{a} ${b} $${c} \"' | to_hcl", '"%%{a} $${b} \\u0024$${c} \\""'],
    ["{'a': [{'for': 1, 'b c': 2}]} | to_hcl", 'a = [\n  {\n    "for" = 1\n    "b c" = 2\n  },\n]'],
    ["{'s': {'k': 'a\\nb'}, 'top': 1} | to_ini", "top = 1\n\n[s]\nk = a\n\tb"],
    [
      "{'a': {'b': {'c': 1} }, 'l': [{'x': 1}, {}], 'z': 1} | to_toml",
      "z = 1\n\n[a.b]\nc = 1\n\n[[l]]\nx = 1\n\n[[l]]",
    ],
  ])("%s", (expression, printed) => expect(print(expression)).toBe(printed));

  test.each([
    [false, ["if x; then\n", "  echo é\n", "fi\n"]],
    [true, ["if x; then\n", "echo é\n", "fi\n"]],
  ])("aws_userdata with compat %s", (compat, lines) => {
    const printed = print("['/b', 'u.sh'] | aws_userdata", {
      compat,
      files: { "/b/u.sh": "if x; then\n  echo é\nfi" },
    });
    const json = JSON.stringify({ "Fn::Base64": { "Fn::Join": ["", lines] } }, null, 4);
    expect(printed).toBe(compat ? json.replace("é", "\\u00e9") : json);
  });
});

describe("refusals", () => {
  test.each([
    ["'x' * 10**10", "limit"],
    ["[0] * 10**10", "limit"],
    ["9 ** (9 ** 9)", "limit"],
    ["range(10**9)", "limit"],
    ["'%9999999999s' % 1", "limit"],
    ["'{:.9999999999f}'.format(1.0)", "limit"],
    ["'a' | center(10**10)", "limit"],
    ["('a' * 10**5) | replace('a', 'b' * 10**5)", "limit"],
    ["[1] | batch(10**10, 0)", "limit"],
    ["range(1000) | product(repeat=9)", "limit"],
    ["1 // 0", "division by zero"],
    ["'a' + 1", "`+` cannot be used on text and an integer"],
    ["[] | first", "there is no first item"],
    ["'a'.encode()", "`encode` is not supported"],
    ["getenv('UNSET')", "`UNSET` is not set"],
    ["missing | required", "missing"],
    ["none | required('say which')", "say which"],
    ["{'a': {'b': none} } | to_toml", "`a.b`"],
    ["{'a-b': 1} | to_dotenv", "`a-b`"],
    ["{'A': [1]} | to_dotenv", "`A` is a list"],
    ["{'a': {'b': 1}, 'a.b': 2} | to_properties", "same key"],
    ["{'k': ' padded'} | to_ini", "cannot hold"],
    ["'\\x01' | xml_escape", "XML cannot hold"],
    ["'\\x00' | quote", "NUL"],
    ["'a!b=' | b64decode", "not base64"],
    ["'/w==' | b64decode", "not utf8 text"],
    ["'a' | regex_search('(?>a)')", "not supported"],
    ["'ab' | regex_replace('(?:(a)|b)+', '\\\\1')", "not supported"],
    ["'{' | from_json", "test.tpl:1"],
  ])("%s", (expression, message) => expect(() => print(expression)).toThrow(message));

  test("the names of JavaScript's own members are no methods", () => {
    expect(print("['a'.constructor is defined, [].push is defined, {}.toString is defined]")).toBe(
      "[false, false, false]",
    );
  });
});

describe("--compat", () => {
  const compat = true;
  test("a generator is true, is used up, and cannot be printed or measured", () => {
    expect(
      render("{% set g = [1, 2, 3] | select %}{{ g | first }} {{ g | list }} {{ g | list }} {{ not g }}", { compat }),
    ).toBe("1 [2, 3] [] False");
    expect(() => print("[1] | select", { compat })).toThrow("cannot be printed");
    expect(() => print("[1] | select | length", { compat })).toThrow("has no length");
  });

  test("only there does safe text escape what is added to it", () => {
    expect([true, false].map((compat) => print("'<' + 1 | tojson", { compat }))).toEqual(["&lt;1", "<1"]);
  });
});

describe("secrets", () => {
  const secret = placeholder("password", "ciphertext");
  const values = `{s: ${secret}, users: [{name: b, key: ${secret}}, {name: a, key: none}]}`;

  test.each([
    ["s | default('x') | quote", secret],
    ["[s, 'a'] | join(':')", `${secret}:a`],
    ["users | length", "2"],
    ["users | sort(attribute='name') | map(attribute='name') | join", "ab"],
    ["(users | selectattr('name', 'eq', 'a') | first).name", "a"],
    ["users[0].get('name')", "b"],
    ["s is string", "true"],
  ])("pass through %s", (expression, printed) => expect(print(expression, { values })).toBe(printed));

  test.each(["length", "first", "reverse", "upper", "b64encode", "b64decode", "hash"])(
    "are disguised by %s",
    (filter) => {
      const printed = print(`s | ${filter}`, { values });
      expect(printed).toMatch(/^__secret_password_[0-9a-f]{8}__$/);
      expect(printed).not.toBe(secret);
    },
  );

  test.each(["users | sort(attribute='key')", "[s, 'a'] | max", "[s] | union(['a'])"])(
    "cannot decide %s",
    (expression) => expect(() => print(expression, { values })).toThrow("cannot be compared"),
  );
});
