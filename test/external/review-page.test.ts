import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { project } from "../support/sandbox.js";
import { launchChromium } from "./browser.mjs";

let browser = { close() {} };
beforeAll(async () => {
  browser = await launchChromium();
}, 100_000);
afterAll(() => browser.close());

const COMMIT = "agc build --all; git init -qb main; git add -A; git commit -qm first";

/** Opens the page of a project's uncommitted edits. The test fails if it makes a request, logs, throws or alerts. */
async function review(box, flags = [], options = {}) {
  box.write({ "../review.html": box.ok("diff", "--all", "--git", "main", "--format", "html", ...flags) });
  const { href } = pathToFileURL(box.path("../review.html"));
  const page = await browser.newPage({ viewport: { width: 1300, height: 900 }, ...options });
  const events = [];
  page.on("request", (request) => events.push(request.url()));
  for (const name of ["console", "pageerror", "dialog"]) page.on(name, (event) => events.push(event));
  onTestFinished(async () => {
    await page.close();
    expect([...new Set(events)]).toEqual([href]);
  });
  await page.goto(href);
  return {
    page,
    texts: async (selector) => (await page.locator(selector).allTextContents()).map((text) => text.trim()),
    click: (name) => page.getByRole("button", { name }).first().click(),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}

/** The image changes everywhere, the workers in prod and prod-2, and a file of uat is gone. */
function shop() {
  const box = project({
    ".agcrc.yaml": "writeModuleYaml: false\n",
    "conf_prod-2.yaml": "name: prod-2\nnumber: 1\n_labels: [eu]\n",
    "web/module.yaml": "image: web:1.4\nworkers: 2\nworkers@prod: 8\n",
    "web/app.yaml.tpl": `image: {{ image }}\n${[..."abcdefghij"].map((key) => `${key}: 1\n`).join("")}workers: {{ workers }}\n`,
    "web/debug.tpl": "{#---\nwhen: env == 'uat'\n---#}\nverbose\n",
  });
  box.sh(`${COMMIT}; sed -i 's/1.4/1.5/; s/: 8/: 12/' web/module.yaml; rm web/debug.tpl`);
  return box;
}

const CARDS = ".card > summary";
const [EVERYWHERE, PROD, UAT] = [
  "web/app.yaml+1−1prod* (2)uat",
  "web/app.yaml+1−1prod* (2)",
  "web/debugremoved+0−1uat",
];

test("with the mouse: causes, filters, views, folded lines and explanations", async () => {
  const { page, texts, click } = await review(shop());
  expect(await texts(".causes .choice")).toEqual([
    "web/debug.tpldeleted fileuat1 file",
    "web/module.yaml:1image: web:1.4 → 1.5prod* (2)uat3 files",
    "web/module.yaml:3workers@prod: 8 → 12prod* (2)2 files",
  ]);
  expect(await texts(CARDS)).toEqual([EVERYWHERE, PROD, UAT]);
  expect(await texts("mark")).toEqual(["1.4", "1.5", "8", "12"]);
  await click("Show 8 lines, with 1 change listed separately");
  expect(await texts(".card:first-child .line.added code")).toEqual(["image: web:1.5", "workers: 12"]);

  await click("@eu");
  expect(await texts(CARDS)).toEqual(["web/app.yaml+2−2prod-2"]);
  await page.getByText("workers: 12").click();
  expect((await texts(".explanation"))[0]).toMatch(
    /^Line 12 of web\/app.yaml in prod-2.*web\/app.yaml.tpl:12.*web\/module.yaml:3workers@prod: 12edited/,
  );
  await page.getByText("workers: 8").click();
  expect(await texts(".explanation")).toEqual([expect.stringMatching(/^Old line 12.*workers@prod: 8edited/)]);

  await click(/^All/);
  await click("web/debug.tpl");
  expect(await texts(CARDS)).toEqual([UAT]);
  await page.getByRole("searchbox").fill("app");
  expect(await texts(CARDS)).toEqual([]);
  await click("Clear the filters");
  await page.getByLabel("Output to show").first().focus();
  await page.getByLabel("Output to show").first().selectOption("uat: web/app.yaml");
  await page.getByText("image: web:1.5").click();
  expect(await texts(".explanation h4")).toEqual(["Line 1 of web/app.yaml in uat"]);

  expect(await page.locator(".split").count()).toBe(2);
  await click("Unified");
  expect(await page.locator(".split").count()).toBe(0);
  await click(/^Values/);
  expect(await texts("tbody tr")).toEqual([
    "imageweb:1.4→web:1.5web/app.yamlprod* (2)uat",
    "workers8→12web/app.yamlprod* (2)",
  ]);
  await click(/^Matrix/);
  expect(await texts("tbody tr:last-child > *")).toEqual(["web.workers", "12", "12", "2"]);
});

test("with the keyboard alone", async () => {
  const { page, texts, press } = await review(shop());
  await press("j", "j", "Enter");
  expect(await texts(".explanation h4")).toEqual(["Line 1 of web/app.yaml in prod"]);
  await press("Escape", "n", "Enter");
  expect(await texts(".explanation")).toEqual([]);
  expect(await texts(".card:not([open]) > summary")).toEqual([PROD]);
  await press("e");
  expect(await texts(CARDS)).toEqual(["web/app.yaml+2−2prod* (2)"]);
  await press("Escape", "/", ..."debug", "Enter");
  expect(await texts(CARDS)).toEqual([UAT]);
  await press("Escape", "v");
  expect(await texts(".toolbar [aria-pressed=true]")).toEqual(["Diffs3", "Unified"]);
  await press("3");
  expect(await texts("thead th")).toEqual(["Value", "prod", "prod-2", "uat"]);

  await page.reload();
  const toFirstCause = 1 + (await page.locator(".environments button").count()) + 1;
  await press(...Array(toFirstCause).fill("Tab"), "Space");
  expect(await texts(CARDS)).toEqual([UAT]);
  expect(await texts(":focus .address")).toEqual(["web/debug.tpl"]);
});

test("on a narrow, dark screen nothing sticks out, and the theme can be switched", async () => {
  const box = shop();
  box.write({ [`web/${"long".repeat(40)}.tpl`]: `${"word".repeat(200)}\n` });
  const { page, click, press } = await review(box, [], { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
  for (const tab of "123") {
    await press(tab);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
  const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
  expect(await red()).toBeLessThan(50);
  await click("Switch between light and dark");
  expect(await red()).toBeGreaterThan(200);
});

test("hostile names and content are text", async () => {
  const name = "<img src=x onerror=alert(1)>";
  const text = "</script><!--<script>alert(2)</script><link rel=stylesheet href=x.css>";
  const box = project({ "m/module.yaml": "v: 1\n", [`m/${name}.yaml.tpl`]: "v: {{ v | jsonify }}\n" });
  box.sh(COMMIT);
  box.write({ "m/module.yaml": `v: "${text}"\n"${name}": 1\n"${name}@prod": "${text}"\n`, "m/x": "a\u202eb\x1b\n" });
  const { page, texts, press } = await review(box);
  expect(await texts(".card h3")).toContain(`m/${name}.yaml`);
  expect(await texts(".line.added code")).toEqual(expect.arrayContaining([`v: "${text}"`, "a\\u202eb\\x1b"]));
  await press("j", "j", "Enter");
  expect((await texts(".explanation"))[0]).toContain(text);
  for (const tab of "123") {
    expect((await texts(".content"))[0]).toContain(text);
    expect(await page.locator("img, link, body script").count()).toBe(2);
    await press(`${(tab % 3) + 1}`);
  }
});

test("the page holds no secret, and shows that one was rotated", async () => {
  const box = project(
    {
      ".agcrc.yaml": "writeModuleYaml: false\n",
      "../values.yaml": "m: {file: SESAME-file}\n",
      "m/module.yaml": "flag: 1\nfile: 1\ntoken: {{ getenv('TOKEN') }}\ntoken@prod: none\n",
      "m/x.tpl": "{{ password }}\n",
    },
    { TOKEN: "SESAME-variable", AGC_AGE_KEY_FILE: "../key" },
  );
  const encrypt = (text) =>
    `echo "password: $(echo ${text} | agc secret encrypt -r "$(cat ../recipient)")" >> m/module.yaml`;
  box.sh(`agc secret keygen -q --out ../key > ../recipient; ${encrypt("SESAME-old")}; ${COMMIT}`);
  box.sh(`sed -i '$d' m/module.yaml; ${encrypt("SESAME-new")}`);
  box.write({
    "m/y.tpl": `{{ flag | hash }}
{{ file | hash }}
{{ token | hash }}
{% for part in getenv('TOKEN').split() %}{{ part | hash }}{% endfor %}
{% macro digest(text) %}{{ text | hash }}{% endmacro %}{{ digest(getenv('TOKEN')) }}
{% set held = namespace(text='') %}{% set held.text = getenv('TOKEN') %}
{{ held.text | hash }}
{% set map = {} %}{% set _ = map.update({'a': token}) %}
{{ map.a | hash }}
`,
  });
  const { texts } = await review(box, ["--set", "m.flag=SESAME-flag", "--values", "../values.yaml"]);
  expect(box.read("../review.html").match(/.{0,80}SESAME.{0,20}/g)).toBeNull();
  expect(await texts(".causes .summary")).toContain("secret changed in password: !secret …");
});

test("no change is cut, however long or however many", async () => {
  const box = project({ ".agcrc.yaml": "writeModuleYaml: false\n", "m/module.yaml": "" });
  box.sh(COMMIT);
  box.write(Object.fromEntries(Array.from({ length: 150 }, (_, at) => [`m/file${at}`, `${at}\n`])));
  box.write({ "m/a.tpl": "{% for n in range(1000) %}line {{ n }}\n{% endfor %}" });
  const { page, texts, click } = await review(box, ["--no-why"]);
  await page.locator(".cards[aria-busy=false]").waitFor();
  expect(await texts(".card h3")).toHaveLength(151);
  await click("Show 700 more changed lines");
  expect((await texts(".card:first-child code")).at(-1)).toBe("line 999");
});
