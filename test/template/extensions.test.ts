import { describe, expect, test } from "vitest";
import { Float, placeholder, Spelled } from "../../src/data/index.js";
import { native } from "../../src/template/index.js";
import { errorOf, prepare, render } from "../support/engine.js";

describe("functions from outside", () => {
  class Signal extends Error {}
  const extension = {
    filters: {
      show: (...args) => JSON.stringify(args),
      same: (value) => value,
      grown: (list) => Object.assign(list, { [list.length]: 0 }),
      broken: () => null.x,
      slow: async () => 1,
      pad: native(["value", "width?", "**rest"], (call, value, width = 3) => call.text(value).padStart(width, "0")),
    },
    tests: { big: (n) => n > 100 },
    globals: {
      sizes: [1],
      signal: native([], () => {
        throw new Signal();
      }),
    },
  };
  const options = { extension, values: { version: new Spelled(new Float(1.1), "1.10") } };

  test.each([
    ["{{ {'a': 1.5} | show(2, k=none) }}", '[{"a":1.5},2,{"k":null}]'],
    ["{{ version | same }} {{ [version] | same }} {{ [1] | grown }}", "1.10 [1.10] [1, 0]"],
    ["{{ 7 | pad }} {{ 7 | pad(width=2) }} {{ [7] | map('pad') | first }}", "007 07 007"],
    ["{{ [5, 500] | select('big') | list }}", "[500]"],
    ["{% do sizes.append(2) %}{{ sizes }}", "[1, 2]"],
  ])("%s", (template, expected) => expect(render(template, options)).toBe(expected));

  test("their faults are placed errors", () => {
    expect(errorOf("{{ 1 | broken }}", options)).toMatch(/^main:1:8: error: the filter `broken` failed: Cannot read/);
    expect(errorOf("{{ 1 | slow }}", options)).toBe(
      "main:1:8: error: the filter `slow` gave a promise\n  hint: templates cannot wait: write it without `async`",
    );
  });

  test("a host's signal passes through", () => {
    expect(() => render("{{ signal() }}", options)).toThrow(Signal);
  });
});

describe("changes to values", () => {
  const template = "{% do list.append(2) %}{% do map.update(b=2) %}{{ list }}{{ map | length }}";
  const values = { list: [1], map: { a: 1 } };

  test("are undone after a render, even a failed one", () => {
    const good = prepare(template, { values });
    expect([good.render(), good.render()]).toEqual(["[1, 2]2", "[1, 2]2"]);
    const bad = prepare(`${template}{{ lost }}`, { values });
    expect(bad.render).toThrow("lost");
    expect(bad.values.get("list")).toEqual([1]);
  });

  test("last under --compat", () => {
    const { render } = prepare(template, { values, compat: true });
    expect([render(), render()]).toEqual(["[1, 2]2", "[1, 2, 2]2"]);
  });
});

describe("secrets", () => {
  const secret = placeholder("pw", "ciphertext");
  const options = { values: { pw: secret, db: { pw: secret, user: "app" } }, setting: { hasSecrets: () => true } };

  test.each([
    ["{{ 'a' + pw ~ 'b' }} {{ '%s!' % pw }} {{ pw | trim }}", `a${secret}b ${secret}! ${secret}`],
    ["{{ 'pw' in db }} {{ db | length }} {{ db.get('user') }} {{ pw is string }}", "true 2 app true"],
    ["{{ ([pw] + ['x']) | join(',') }}", `${secret},x`],
  ])("%s", (template, expected) => expect(render(template, options)).toBe(expected));

  test("what would disguise one gives a placeholder of its own", () => {
    const ways = ["pw | upper", "pw | length", "pw.length", "pw[0]", "pw[1:]", "pw.split('_')", "'%.3s' % pw"];
    const results = ways.map((way) => render(`{{ ${way} }}`, options));
    for (const result of results) expect(result).toMatch(/^__secret_pw_[0-9a-f]{8}__$/);
    expect(new Set([secret, ...results]).size).toBe(ways.length);
  });

  test.each([
    ["{{ pw == 'a' }}", "compared"],
    ["{{ 'a' in [pw] }}", "compared"],
    ["{{ pw is lower }}", "compared"],
    ["{{ pw.startswith('a') }}", "compared"],
    ["{{ pw * 2 }}", "used in arithmetic"],
    ["{{ pw + 1 }}", "used in arithmetic"],
    ["{% for c in pw %}{% endfor %}", "looped over"],
  ])("%s is refused", (template, doing) => {
    expect(errorOf(template, options)).toContain(`error: the secret \`pw\` cannot be ${doing}\n`);
  });
});
