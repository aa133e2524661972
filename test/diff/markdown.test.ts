import fc from "fast-check";
import { marked } from "marked";
import { expect, test } from "vitest";
import { asData } from "../../src/diff/comparison.js";
import { formatDiff } from "../../src/diff/formats/diff.js";
import { comparison, lines } from "./support.js";

const markdown = (all, stat) => formatDiff(all, { format: "markdown", stat });
const environments = (amount, make) => Array.from({ length: amount }, (_, n) => comparison(...make(n), `env${n}`));
const occurrences = (text, part) => text.split(part).length - 1;

test("a summary, the values that changed, and a folded diff for each file", () => {
  const one = comparison({ "m/module.yaml": "size: 1\n", logo: "\0" }, { "m/module.yaml": "size: 2\n", "run*": "" });
  expect(markdown([one])).toMatchInlineSnapshot(`
    "### \`uat/1\` (on disk) → \`uat/2\` (compiled now)

    | Before | After | Files | Lines |
    | --- | --- | --- | --- |
    | \`uat/1\` (on disk) | \`uat/2\` (compiled now) | 1 file changed, 1 added, 1 removed | +1 −1 |

    #### Values that changed

    | Value | Change | Where |
    | --- | --- | --- |
    | \`size\` | \`1\` → \`2\` | \`m/module.yaml\` |

    #### Files

    <details><summary><code>logo</code> · removed · binary</summary>

    \`\`\`text
    removed, binary, 1 -> 0 bytes
    \`\`\`

    </details>

    <details><summary><code>m/module.yaml</code> · +1 −1</summary>

    \`\`\`diff
    @@ -1 +1 @@
    -size: 1
    +size: 2
    \`\`\`

    </details>

    <details><summary><code>run</code> · added · executable</summary>

    \`\`\`text
    added, executable
    \`\`\`

    </details>
    "
  `);
  expect(markdown([one], true)).not.toContain("<details>");
  expect(markdown([asData(one)])).toContain("```text\nsize: 1 -> 2\n```");
});

test("a shared change appears once, whatever its line, its context and the other changes in its file", () => {
  const file = (n, word) => ({ a: `${lines(n + 1, () => `env${n}`)}${word}\n${word}-${n}\n` });
  const text = markdown(environments(6, (n) => [file(n, "old"), file(n, "new")]));
  expect(occurrences(text, "\n+new\n")).toBe(1);
  expect(text).toContain("<code>a</code> · +1 −1 · all 6 environments");
  for (let n = 0; n < 6; n++) expect(occurrences(text, `\n+new-${n}\n`)).toBe(1);
  expect(text).not.toMatch(/^ (old|new)/m);
});

test("an edit that one environment has twice is not lost", () => {
  const text = markdown(environments(2, (n) => [{ a: "x\n-\nx\n" }, { a: n === 0 ? "y\n-\nx\n" : "y\n-\ny\n" }]));
  expect(occurrences(text, "\n+y\n")).toBe(2);
});

test("a value is one row for all the files and environments that share it", () => {
  const build = (size) => Object.fromEntries(["a", "b", "c"].map((name) => [`${name}/module.yaml`, `size: ${size}\n`]));
  const text = markdown(environments(9, (n) => [build(1), build(n === 4 ? 1 : 2)]));
  expect(text.match(/^\| `size`.*/gm)).toEqual(["| `size` | `1` → `2` | 3 × `module.yaml` in all but `env4` |"]);
});

test("a pattern names a family of environments only if all of it is meant", () => {
  const names = ["prod-1", "prod-2", "prod-3", "uat-1", "uat-2", "dev-1", "dev-2", "dev-3"];
  const text = markdown(names.map((name, n) => comparison({ a: "1" }, { a: n < 4 ? "2" : "1" }, name)));
  expect(text).toContain("| `prod-*` (3), `uat-1` | 1 file changed | +1 −1 |\n| `uat-2`, `dev-*` (3) | no changes |");
});

test("a long value is shown where it differs", () => {
  const build = (end) => ({ "a.yaml": `k: ${"x".repeat(500)}${end}\n` });
  expect(markdown([comparison(build("old"), build("new"))])).toMatch(/\| `…x+old` → `…x+new` \|/);
});

const wide = (n) => `${n}${"語`|".repeat(80)}`;
const manyFiles = (name, content) => Object.fromEntries(Array.from({ length: 800 }, (_, n) => [name(n), content]));

test.each([
  ["a huge file", () => environments(3, (n) => [{}, { big: lines(40_000, (line) => `${line} ${n}`) }])],
  [
    "a huge line of backticks",
    () => [comparison({}, { a: "`".repeat(200_000), b: lines(900, () => "`".repeat(299)) })],
  ],
  ["many files with long names", () => [comparison({}, manyFiles(wide, "x\n"))]],
  ["many values", () => [comparison({ "a.yaml": "{}" }, { "a.yaml": lines(3000, (n) => `k${wide(n)}: v${wide(n)}`) })]],
  [
    "many environments with long names",
    () =>
      Array.from({ length: 500 }, (_, n) =>
        comparison({ "a.yaml": "k: a" }, { "a.yaml": lines(1 + (n % 9), (k) => `k${k}: ${n}`) }, wide(n)),
      ),
  ],
])("with %s it fits a comment and says what it left out", (_name, make) => {
  const text = markdown(make());
  expect(Buffer.byteLength(text)).toBeLessThan(65_000);
  expect(text).toContain("Left out");
  expectOnlyOurMarkup(text);
});

test("a huge file does not push out a small one, and nothing is cut that fits", () => {
  expect(markdown([comparison({}, { a: lines(40_000, (n) => n), z: "small\n" })])).toContain("+small\n");
  expect(markdown([comparison({}, { a: lines(5000, (n) => n) })])).not.toContain("Left out");
});

/** Once what is code is taken away, the rendered page holds only agc's own tags and words. */
function expectOnlyOurMarkup(text) {
  const html = marked.parse(text, { gfm: true }).replace(/<code( class="language-\w+")?>[^<]*<\/code>/g, "");
  const tags = /<\/?(h3|h4|p|em|strong|pre|table|thead|tbody|tr|th|td|details|summary)>/g;
  expect(html.replace(tags, "")).not.toMatch(/[<>@#&`|\\]|evil/);
  expect(occurrences(html, "<details>")).toBe(occurrences(html, "</details>"));
}

test("hostile names and content stay text", () => {
  const piece = fc.constantFrom(
    ...["`", "```", "~~~", "|", "\\", "\n", "\r", "\n\n", " ", "*", "&lt;", "@evil", "#1", "evil@example.test", "<!--"],
    ...["</details>", "</summary>", "</code>", "<img src=evil>", "[evil](https://example.test)", "www.evil.test"],
  );
  const hostile = fc.array(piece, { minLength: 1, maxLength: 6 }).map((pieces) => pieces.join(""));
  const staysText = (name, key, value, amount) => {
    const data = (it) => ({ [`${name}.json`]: JSON.stringify({ [key]: it }), [name]: it });
    const all = Array.from({ length: amount }, (_, n) => comparison(data("1"), data(value + (n % 2)), name + n));
    expectOnlyOurMarkup(markdown(all));
    expectOnlyOurMarkup(markdown(all.map(asData)));
  };
  fc.assert(fc.property(hostile, hostile, hostile, fc.constantFrom(1, 2, 7), staysText), { seed: 4, numRuns: 150 });
});

test("a name reads in the page as it is", () => {
  const html = marked.parse(markdown([comparison({ "`a|<b>.yaml": "k: 1" }, { "`a|<b>.yaml": "k: 2" })]));
  expect(html).toContain("<td><code>`a|&lt;b&gt;.yaml</code></td>");
  expect(html).toContain("<summary><code>&#96;a&#124;&#60;b&#62;.yaml</code>");
});

test("each cut links to the review page", () => {
  const values = (value) => ({ "a.yaml": lines(3000, (at) => `key${at}: ${value}`) });
  const pageUrl = "https://ci.example.test/a(1)";
  const comment = formatDiff([comparison(values("old"), values("new"))], { format: "markdown", pageUrl });
  const cuts = comment.match(/^Left out.*/gm);
  expect(cuts).toHaveLength(2);
  for (const cut of cuts) expect(cut).toContain("[The review page](https://ci.example.test/a%281%29)");
  expect(() => formatDiff([], { format: "markdown", pageUrl: "javascript:x" })).toThrow("http or https");
});
