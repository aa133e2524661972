import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { REPO } from "./support/sandbox.js";

const read = (path) => readFileSync(join(REPO, path), "utf8");
const LAYERS = [...read("ARCHITECTURE.md").matchAll(/^\| `([^`]+)` \|/gm)].map(([, folder]) =>
  folder.replace(/\.ts$/, ""),
);
const layerOf = (path) => LAYERS.findIndex((folder) => path.startsWith(`${folder}/`) || path.startsWith(`${folder}.`));

const IMPORTS = ["src", "filters"]
  .flatMap((top) => readdirSync(join(REPO, top), { recursive: true }).map((name) => `${top}/${name}`))
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [...read(file).matchAll(/(?:from |import\(|require\()"([^"]+)"/g)].map(([, name]) => ({
      file,
      target: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
    })),
  );
const OWN = IMPORTS.filter(({ target }) => layerOf(target) >= 0);

test("every file is in a folder of ARCHITECTURE.md's table, and imports only from those above", () => {
  expect(OWN.length).toBeGreaterThan(100);
  expect(OWN.filter(({ file, target }) => layerOf(target) > layerOf(file))).toEqual([]);
});

test("no files import each other in a circle at run time", async () => {
  const { metafile } = await build({
    absWorkingDir: REPO,
    entryPoints: [...new Set(IMPORTS.map(({ file }) => file))].filter((file) => !file.endsWith(".d.ts")),
    ...{ bundle: true, splitting: true, format: "esm", packages: "external", platform: "node" },
    ...{ outdir: "unwritten", write: false, metafile: true, logLevel: "error", external: ["./review-page.cjs"] },
  });
  const circles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" -> "));
    else if (!done.has(file)) {
      done.add(file);
      for (const { path, external } of metafile.inputs[file].imports) if (!external) visit(path, [...trail, file]);
    }
  };
  for (const file of Object.keys(metafile.inputs)) visit(file, []);
  expect(done.size).toBeGreaterThan(100);
  expect(circles).toEqual([]);
});

test("the commands use only the library", () => {
  expect(
    OWN.filter(({ file, target }) => file.startsWith("src/cli/") && !/^src\/(?:cli\/|index\.js)/.test(target)),
  ).toEqual([]);
});

test("only src/template imports nunjucks", () => {
  expect(
    IMPORTS.filter(({ file, target }) => target.startsWith("nunjucks") && !file.startsWith("src/template/")),
  ).toEqual([]);
});
