// Builds dist/: one CommonJS bundle, which the command and the library share, and a small front for each.
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

mkdirSync("dist", { recursive: true });
await build({
  stdin: {
    contents: `export * as library from "./src/index.ts";
      export { main } from "./src/cli/main.ts";
      export { GROUPS } from "./src/cli/commands/index.ts";
      export { GLOBAL_FLAGS, GLOBAL_VARIABLES } from "./src/cli/flags.ts";
      export { SETTINGS_SHAPE } from "./src/project/index.ts";`,
    resolveDir: ".",
  },
  outfile: "dist/bundle.cjs",
  bundle: true,
  platform: "node",
  target: "node20",
  packages: "external",
  define: { PACKAGE_VERSION: JSON.stringify(version) },
});

const { library, SETTINGS_SHAPE } = createRequire(import.meta.url)("../dist/bundle.cjs");
const schema = { $schema: "http://json-schema.org/draft-07/schema#", title: "agc settings", ...SETTINGS_SHAPE };
writeFileSync("dist/settings.schema.json", `${JSON.stringify(schema, null, 2)}\n`);
writeFileSync(
  "dist/index.js",
  `import bundle from "./bundle.cjs";\n\nexport const { ${Object.keys(library).join(", ")} } = bundle.library;\n`,
);
writeFileSync(
  "dist/agc.cjs",
  `#!/usr/bin/env node
require("./bundle.cjs").main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
`,
);
chmodSync("dist/agc.cjs", 0o755);
