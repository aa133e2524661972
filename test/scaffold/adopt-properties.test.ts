import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { adopted } from "../support/adoption.js";
import { anyText } from "../support/arbitrary.js";

const RUNS = { seed: Number(process.env.SEED ?? 13), numRuns: 20 * Number(process.env.SCALE ?? 1), endOnFailure: true };
const ENVS = fc.uniqueArray(
  fc.constantFrom(..."dev qa prod prod-eu prod-eu-2 prod-us staging-eu staging-non-gpu v1.2 no 7".split(" ")),
  { minLength: 2, maxLength: 5 },
);
const WORD = fc.constantFrom(
  ..."a b prod eu prod-eu 1.10 no 0123 db.test shop:1 shop:2 {{x}} {%y%} {#z a@prod".split(" "),
);
const KEY = fc.oneof(
  fc.constantFrom(..."a b name image kind".split(" ")),
  fc.constantFrom(..."a@prod @qa @@ _extends {{k}} no 80 a.b".split(" "), "a b"),
);
const SCALAR = fc.oneof(
  WORD,
  WORD,
  anyText,
  fc.constantFrom(0, 1, -1, 1.5, true, false, null, "a=1\nb=2\n", "a=1\nb=3\n"),
);

// A shape gives a value for each environment: some of its parts are chosen by the environment's position.
const varying = (arbitrary) =>
  fc.array(arbitrary, { minLength: 1, maxLength: 3 }).map((all) => (env) => all[env % all.length](env));
const sometimes = (arbitrary) => fc.tuple(fc.oneof(fc.constant(31), fc.nat(31)), arbitrary);
const present = (parts, env) => parts.flatMap(([mask, part]) => (mask & (1 << env) ? [part] : []));
const listOf = (item) =>
  fc.array(sometimes(item), { maxLength: 4 }).map((parts) => (env) => present(parts, env).map((one) => one(env)));
const mapOf = (item) =>
  fc
    .array(sometimes(fc.tuple(KEY, item)), { maxLength: 4 })
    .map((parts) => (env) => Object.fromEntries(present(parts, env).map(([key, one]) => [key, one(env)])));
const constant = (arbitrary) => arbitrary.map((value) => () => value);
const LEAF = varying(constant(SCALAR));
const shape = (depth) => {
  if (depth === 0) return LEAF;
  const inner = shape(depth - 1);
  return fc.oneof(LEAF, mapOf(inner), listOf(inner), varying(fc.oneof(LEAF, mapOf(inner), listOf(inner))));
};

const foldersOf = (envs, files) => Object.fromEntries(envs.map((name, index) => [name, files(index)]));
const textOf = ({ bytes }) => Buffer.from(bytes).toString();
const documentsIn = (text) => parseAllDocuments(text).map((document) => document.toJS());

test("data files come back as the same data, from data templates", async () => {
  const property = fc.asyncProperty(
    ENVS,
    listOf(mapOf(shape(2))),
    fc.oneof(mapOf(shape(2)), listOf(shape(1))),
    async (envs, documents, json) => {
      const folders = foldersOf(envs, (env) => ({
        "a.yaml": documents(env)
          .map(
            (document) =>
              `${JSON.stringify(document).replace(/[^ -~]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`,
          )
          .join("---\n"),
        "b.json": JSON.stringify(json(env)),
      }));
      const { built, plan } = await adopted(folders);
      for (const [index, name] of envs.entries()) {
        expect(documentsIn(textOf(built[name]["a.yaml"]))).toEqual(documents(index));
        expect(JSON.parse(textOf(built[name]["b.json"]))).toEqual(json(index));
      }
      for (const { path, form } of plan.adopted) {
        const differs = new Set(envs.map((name) => folders[name][path])).size > 1;
        expect(form, path).toBe(differs ? "data" : "copy");
      }
    },
  );
  await fc.assert(property, RUNS);
});

const PIECE = fc.oneof(WORD, anyText, fc.constantFrom("key = ", "listen ", " ", '"', "{", "}", "{% endif %}", "---#}"));
const LINE = fc
  .tuple(fc.array(varying(constant(PIECE)), { maxLength: 3 }), fc.constantFrom("\n", "\n", "\n", "\r\n", ""))
  .map(
    ([pieces, end]) =>
      (env) =>
        pieces.map((piece) => piece(env)).join("") + end,
  );
const PATH = fc.constantFrom(
  ..."a.conf .env _x.txt sub/_partials/p .hidden/f module.yaml sub/module.yaml entries.yaml t.tpl {{x}} a@prod.txt x~".split(
    " ",
  ),
  ..."Chart.yaml _vendor/v 0_run.sh .gitignore .agcignore broken.json b.xml".split(" "),
);

test("other files come back with the same bytes and executable bit", async () => {
  const file = sometimes(fc.tuple(PATH, listOf(LINE), fc.nat(31)));
  const files = fc.uniqueArray(file, { selector: ([, [path]]) => path, minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(ENVS, files, async (envs, all) => {
    const expected = foldersOf(envs, (env) =>
      Object.fromEntries(
        present(all, env).map(([path, lines, modes]) => [
          path,
          // The bracket keeps a YAML or JSON file from being data.
          {
            bytes: Buffer.from((/\.(?:yaml|json)$/.test(path) ? "]" : "") + lines(env).join("")),
            executable: Boolean(modes & (1 << env)),
          },
        ]),
      ),
    );
    const entries = (name) => Object.entries(expected[name]);
    const { built } = await adopted(
      foldersOf(envs, (env) => Object.fromEntries(entries(envs[env]).map(([path, { bytes }]) => [path, bytes]))),
      envs.flatMap((name) => entries(name).flatMap(([path, { executable }]) => (executable ? `${name}/${path}` : []))),
    );
    for (const name of envs) {
      const files = Object.entries(built[name]).map(([path, { bytes, executable }]) => [
        path,
        { bytes: Buffer.from(bytes), executable },
      ]);
      expect(Object.fromEntries(files)).toEqual(expected[name]);
    }
  });
  await fc.assert(property, RUNS);
});
