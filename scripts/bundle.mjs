// Builds dist/. Most of a short run is Node loading code, so the layout is made for that:
//   bundle.cjs      agc, and the packages that every run needs. The command and the library share it.
//   vendor/         one file for each package that only some runs need
//   *.v8            V8's bytecode of the bundle, for the Node that built it
//   load.cjs        loads the bundle; agc.cjs and index.js are the fronts of the command and the library
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

const IN_BUNDLE = /^(?:nunjucks\/.*|commander|cosmiconfig|env-paths|deepmerge-ts)$/;
/** ajv's parts must share one copy, and chokidar has a native part. The others are cosmiconfig's unused loaders. */
const IN_NODE_MODULES = /^(?:ajv.*|chokidar|typescript|js-yaml|import-fresh)$/;
const COMMON = {
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  metafile: true,
  minifyWhitespace: true,
  lineLimit: 200,
};

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const vendored = new Map();

/** Sends each package to the bundle, to node_modules, or to a file of its own in vendor/. */
const packages = {
  name: "packages",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /import-module\.js$/ }, () => ({ path: "./import-module.cjs", external: true }));
    // cosmiconfig reads any package.json in the working folder with this, which takes 30 ms to load.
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

mkdirSync("dist", { recursive: true });
for (const name of readdirSync("dist")) if (name !== "types") rmSync(`dist/${name}`, { recursive: true });

const main = await build({
  ...COMMON,
  stdin: {
    contents: `export * as library from "./src/index.ts";
      export { main } from "./src/cli/main.ts";
      export { GROUPS } from "./src/cli/commands/index.ts";
      export { GLOBAL_FLAGS, GLOBAL_VARIABLES } from "./src/cli/flags.ts";
      export { serveSession } from "./src/watch/serve.ts";
      export { SETTINGS_SHAPE } from "./src/project/index.ts";`,
    resolveDir: ".",
  },
  outfile: "dist/bundle.cjs",
  plugins: [packages],
  // A script made from bytecode cannot use import(). Users' modules go through import-module.cjs.
  supported: { "dynamic-import": false },
  define: { PACKAGE_VERSION: JSON.stringify(version) },
});
const others = await Promise.all([
  build({ ...COMMON, entryPoints: ["src/project/import-module.ts"], outfile: "dist/import-module.cjs" }),
  ...Array.from(vendored, ([name, file]) =>
    build({
      ...COMMON,
      stdin: { contents: `module.exports = require("${name}");`, resolveDir: "." },
      outfile: `dist/${file}`,
      mainFields: ["module", "main"],
    }),
  ),
]);
writeFileSync(
  "dist/THIRD-PARTY-LICENSES.txt",
  licencesOf([main, ...others].flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);

const digest = createHash("sha256").update(readFileSync("dist/bundle.cjs")).digest("hex").slice(0, 16);
writeFileSync("dist/load.cjs", readFileSync("scripts/front/load.cjs", "utf8").replace("BUNDLE_DIGEST", digest));
copyFileSync("scripts/front/agc.cjs", "dist/agc.cjs");
copyFileSync("scripts/front/watch-thread.cjs", "dist/watch-thread.cjs");
chmodSync("dist/agc.cjs", 0o755);

const { library, SETTINGS_SHAPE } = createRequire(import.meta.url)("../dist/load.cjs").bundle;
const schema = { $schema: "http://json-schema.org/draft-07/schema#", title: "agc settings", ...SETTINGS_SHAPE };
writeFileSync("dist/settings.schema.json", `${JSON.stringify(schema, null, 2)}\n`);
writeFileSync(
  "dist/index.js",
  `import loaded from "./load.cjs";\n\nexport const { ${Object.keys(library).join(", ")} } = loaded.bundle.library;\n`,
);
writeFileSync(
  "dist/index.d.ts",
  'export * from "./types/src/index.js";\nexport type { Command, Context } from "./types/src/cli/command.js";\n',
);
execFileSync(process.execPath, ["scripts/warm-up.cjs"], { stdio: ["ignore", "ignore", "inherit"] });
