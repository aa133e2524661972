// Builds dist/. Most of a short run is Node loading code, so the layout is made for that:
//   parts/       agc, and the packages that most runs need, as parts.mjs cuts them
//   parts/*.v8   V8's bytecode of each part, for the Node that built them
//   vendor/      one file for each package that only some runs need
//   review-page.cjs  the script and the style of `diff --format html`, as texts
//   load.cjs     loads a part; agc.cjs and index.js are the fronts of the command and the library
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";
import { exportsOf, FILES, keysAskedBy, PARTS, partOf, standIns } from "./parts.mjs";

const IN_BUNDLE = /^(?:nunjucks\/.*|commander|cosmiconfig|env-paths|deepmerge-ts)$/;
/** ajv's parts must share one copy, and chokidar has a native part. The others are cosmiconfig's unused loaders. */
const IN_NODE_MODULES = /^(?:ajv.*|chokidar|typescript|js-yaml|import-fresh)$/;
const COMMON = { bundle: true, format: "cjs", platform: "node", target: "node20", metafile: true };

const FRONTS = {
  start: 'export { main } from "./src/cli/main.ts";',
  commands: `export * as library from "./src/index.ts";
    export { GROUPS } from "./src/cli/commands/index.ts";
    export { GLOBAL_FLAGS, GLOBAL_VARIABLES } from "./src/cli/flags.ts";
    export { SETTINGS_SHAPE } from "./src/project/index.ts";
    export { serveSession } from "./src/watch/serve.ts";`,
};

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const vendored = new Map();
const bundledFiles = [];

/** Sends each package to the bundle, to node_modules, or to a file of its own in vendor/. */
const packages = {
  name: "packages",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /import-module\.js$/ }, () => ({ path: "./import-module.cjs", external: true }));
    onResolve({ filter: /review-page\.cjs$/ }, ({ path }) => ({ path, external: true }));
    // cosmiconfig reads any package.json in the working folder with this, which is slower to load than all of agc.
    onResolve({ filter: /^parse-json$/ }, ({ path }) => ({ path, namespace: "built-in" }));
    onLoad({ filter: /./, namespace: "built-in" }, () => ({
      contents: "module.exports = (text) => JSON.parse(text.trim());",
    }));
    onResolve({ filter: /^[^./]/ }, ({ path }) => {
      if (IN_BUNDLE.test(path)) return undefined;
      if (isBuiltin(path) || IN_NODE_MODULES.test(path)) return { path, external: true };
      vendored.set(path, `vendor/${path.replace(/\W+/g, "-").replace(/^-/, "")}.cjs`);
      return { path: `./${vendored.get(path)}`, external: true };
    });
  },
};

async function bundle(contents, options) {
  const result = await build({ ...COMMON, stdin: { contents, resolveDir: "." }, ...options });
  bundledFiles.push(...Object.keys(result.metafile.inputs));
  return result;
}

/** Gives the text of a script whose value is a function, for load.cjs, and the files that went into it. */
async function bundleOwn(contents, homeOf) {
  const { outputFiles, metafile } = await bundle(contents, {
    write: false,
    plugins: [standIns(homeOf), packages],
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    // A script made from bytecode cannot use import(). Users' modules go through import-module.cjs.
    supported: { "dynamic-import": false },
    define: { PACKAGE_VERSION: JSON.stringify(version) },
  });
  // esbuild leaves regular expressions as they are, and one character outside ASCII doubles the size of the text.
  const code = outputFiles[0].text.replace(
    /[^\0-~]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return {
    code: `(function (module, require, take, __filename, __dirname, BUNDLE_DIGEST) {"use strict";${code}})`,
    inputs: Object.keys(Object.values(metafile.outputs)[0].inputs),
  };
}

/** Runs the examples with every file as a part of its own, to see which files they need. */
async function findNeeded() {
  const files = FILES.map(({ path, index }) => `${index}: () => require("./${path}?itself")`);
  const { code } = await bundleOwn(`${FRONTS.start} export const files = { ${files} };`, ({ index }) => ({
    part: index,
  }));
  await bundlePackages();
  return JSON.parse(runScript("needed-files.cjs", code).trimEnd().split("\n").at(-1));
}

async function bundleParts(needed) {
  const bundleAll = (wanted) =>
    Promise.all(
      PARTS.map((part, index) => {
        const own = FILES.filter((file) => partOf(file, needed) === part);
        return bundleOwn(exportsOf(own, wanted) + (FRONTS[part] ?? ""), (file) => {
          const home = partOf(file, needed);
          return home === part ? undefined : { part: home, isEarlier: PARTS.indexOf(home) < index };
        });
      }),
    );
  const asked = new Set((await bundleAll()).flatMap(({ code }) => keysAskedBy(code)));
  const parts = await bundleAll((key) => asked.has(key));
  // Its classes are told apart by `instanceof`.
  if (parts.filter(({ inputs }) => inputs.some((path) => path.includes("/nunjucks/"))).length > 1)
    throw new Error("nunjucks is in two parts: the examples must use every file that imports it");
  return parts.map(({ code }) => code);
}

function runScript(name, input) {
  return execFileSync(process.execPath, [`scripts/${name}`], { input, stdio: "pipe", encoding: "utf8" });
}

function bundlePackages() {
  return Promise.all([
    bundle('export * from "./src/project/import-module.ts";', { outfile: "dist/import-module.cjs" }),
    ...Array.from(vendored, ([name, file]) =>
      bundle(`module.exports = require("${name}");`, {
        outfile: `dist/${file}`,
        mainFields: ["module", "main"],
        minifyWhitespace: true,
      }),
    ),
  ]);
}

async function bundlePage() {
  const [script, style] = await Promise.all(
    ["main.ts", "style.css"].map(async (name) => {
      const entryPoints = [`src/diff/html/browser/${name}`];
      return (await build({ entryPoints, bundle: true, minify: true, write: false })).outputFiles[0].text;
    }),
  );
  writeFileSync("dist/review-page.cjs", `module.exports = ${JSON.stringify({ script, style })};\n`);
}

mkdirSync("dist", { recursive: true });
for (const name of readdirSync("dist")) if (name !== "types") rmSync(`dist/${name}`, { recursive: true });

const [codes] = await Promise.all([findNeeded().then(bundleParts), bundlePage()]);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licencesOf(bundledFiles));

cpSync("scripts/front", "dist", { recursive: true });
chmodSync("dist/agc.cjs", 0o755);
const vendorCodes = [...vendored.values()].sort().map((file) => readFileSync(`dist/${file}`, "utf8"));
const digest = createHash("sha256")
  .update([...codes, ...vendorCodes].join())
  .digest("hex")
  .slice(0, 16);
writeFileSync("dist/load.cjs", readFileSync("dist/load.cjs", "utf8").replace("BUNDLE_DIGEST", digest));
mkdirSync("dist/parts");
for (const [index, part] of PARTS.entries()) writeFileSync(`dist/parts/${part}-${digest}.cjs`, codes[index]);
runScript("warm-up.cjs");

const { library, SETTINGS_SHAPE } = createRequire(import.meta.url)("../dist/load.cjs")("commands").exports;
const schema = { $schema: "http://json-schema.org/draft-07/schema#", title: "agc settings", ...SETTINGS_SHAPE };
writeFileSync("dist/settings.schema.json", `${JSON.stringify(schema, null, 2)}\n`);
writeFileSync(
  "dist/index.js",
  `import load from "./load.cjs";\n\nexport const { ${Object.keys(library).join(", ")} } = load("commands").exports.library;\n`,
);
writeFileSync(
  "dist/index.d.ts",
  'export * from "./types/src/index.js";\nexport type { Command, Context } from "./types/src/cli/command.js";\n',
);
