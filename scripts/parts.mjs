// Cuts agc's code into parts, so that a run loads only those that it needs. A part imports from an earlier one as from
// itself. What it imports from a later one is loaded when it is first used.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

/** In order. A part that scripts/examples.cjs has commands for is the files that those need, less the earlier parts. */
export const PARTS = ["start", "rebuild", "build", "features", "commands"];

/** Of the other files, those that some build may need. They import nothing from the last part. */
const FEATURES = /^(?:filters|src\/(?:diagnostics|data|template|project|values|secrets|validate|compile|git|store))\//;

const DECLARED = /^export (?:abstract |async )?(?:const|class|function\*?) (\w+)/gm;
const PASSED_ON = /^export (?:\*|\* as \w+|\{[^}]*\}) from "[^"]+";/gm;

/** Each name that a file exports has a `key`, under which other parts know it. */
export const FILES = ["src", "filters"]
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  )
  .filter((path) => path.endsWith(".ts") && !/\.d\.ts$|\/browser\//.test(path))
  .sort()
  .map((path, index) => {
    const text = readFileSync(path, "utf8");
    const names = new Set(Array.from(text.matchAll(DECLARED), ([, name]) => name));
    const own = Array.from(names, (name) => ({ name, key: `${name}$${index}` }));
    return { path, index, own, passedOn: text.match(PASSED_ON) ?? [] };
  });

const BY_PATH = new Map(FILES.map((file) => [resolve(file.path), file]));

/** `needed` has, for some parts, the indexes of the files that their examples need. */
export function partOf({ path, index }, needed) {
  return PARTS.find((part) => needed[part]?.includes(index)) ?? (FEATURES.test(path) ? "features" : "commands");
}

/** The code by which a part gives the others those of its names that are `wanted`. */
export function exportsOf(files, wanted = () => true) {
  const given = files.map(({ path, own }) => ({ path, own: own.filter(({ key }) => wanted(key)) }));
  const imports = given.map(({ path, own }) => `import { ${renamed(own, "name", "key")} } from "./${path}";`);
  return `${imports.join("\n")}\nexport const shared = { ${given.flatMap(({ own }) => own.map(({ key }) => key))} };`;
}

/** The keys that a part's code asks other parts for. */
export function keysAskedBy(code) {
  const unwrapped = code.replaceAll("\\\n", "");
  return Array.from(unwrapped.matchAll(/[."](\w+\$\d+)\b/g), ([, key]) => key);
}

/** Puts a stand-in in the place of each file that `homeOf` gives another part for. */
export function standIns(homeOf) {
  return {
    name: "stand-ins",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^part:/ }, ({ path }) => ({ path, external: true, sideEffects: false }));
      onLoad({ filter: /\.ts$/ }, ({ path, suffix }) => {
        const file = BY_PATH.get(path);
        const home = file && !suffix ? homeOf(file) : undefined;
        if (!home) return undefined;
        const own = home.isEarlier
          ? file.own.map(({ name, key }) => `export const ${name} = /* @__PURE__ */ take("${home.part}", "${key}");`)
          : [`export { ${renamed(file.own, "key", "name")} } from "part:${home.part}";`];
        return { contents: [...file.passedOn, ...own].join("\n"), loader: "ts" };
      });
    },
  };
}

function renamed(names, from, to) {
  return names.map((one) => `${one[from]} as ${one[to]}`).join(", ");
}
