import { bare, DEFAULT_RULES, describe, Float, jsonKey, placeholdersIn, toText, writeYaml } from "../../data/index.js";
import { didYouMean, fail, placing, type Warn } from "../../diagnostics/index.js";
import type { Sources } from "../../project/index.js";
import type { Cell } from "../../values/index.js";
import { type Listed, textsOf } from "../globs.js";
import { Chart } from "./chart.js";

/** All that a run of `helm template` depends on. */
export interface HelmRequest {
  readonly program: string;
  readonly chart: Chart;
  /** The chart's name, if there is none. */
  readonly release: string | undefined;
  readonly flags: readonly string[];
  /** As YAML. */
  readonly values: string;
}

const KEYS = ["chart", "release", "namespace", "values", "kubeVersion", "apiVersions"];

/** From a header's `helm`. `find` gives the path of a chart. */
export function readRequest(helm: Cell, sources: Sources, find: (name: string) => string | undefined): HelmRequest {
  const keys =
    helm.keys() ??
    fail(`\`helm\` takes a map, not ${describe(helm.force())}`, {
      place: helm.place,
      hint: "write `helm: {chart: _vendor/web}`",
    });
  for (const key of keys.map(jsonKey).filter((one) => !KEYS.includes(one))) {
    fail(`unknown header key \`helm.${key}\``, {
      place: helm.child(key)?.place,
      hint: didYouMean(key, KEYS) ?? `the keys are ${KEYS.join(", ")}`,
    });
  }
  const named = oneText(helm, "chart") ?? fail("`helm` needs a `chart`", { place: helm.place });
  const chart = placing(
    () => named.cell.place,
    () => new Chart(sources, find(named.text) ?? refuseChart(named.text)),
  );
  const flag = (name: string, value: string | undefined): string[] => (value ? [`--${name}=${value}`] : []);
  return {
    chart,
    release: oneText(helm, "release")?.text,
    flags: [
      ...flag("namespace", oneText(helm, "namespace")?.text || "default"),
      ...flag("kube-version", oneText(helm, "kubeVersion")?.text),
      ...argumentsAt(helm, "apiVersions").flatMap(({ text }) => flag("api-versions", text)),
    ],
    values: valuesText(helm.child("values")),
    program:
      sources.program("helm") ??
      fail("this template needs `helm`, which is not on the PATH", {
        place: helm.place,
        hint: "install it: https://helm.sh/docs/intro/install/",
      }),
  };
}

function refuseChart(name: string): never {
  fail(`there is no chart \`${name}\` in the project`, {
    hint: "agc fetches nothing: download the chart with `helm pull CHART --destination _vendor`, and name the `.tgz`",
  });
}

function argumentsAt(helm: Cell, key: string): Listed[] {
  const texts = textsOf(helm.child(key), `helm.${key}`);
  const secret = texts.find(({ text }) => placeholdersIn(text).length > 0);
  if (secret) {
    fail(`\`helm.${key}\` cannot hold a secret`, {
      place: secret.cell.place,
      hint: "it is an argument, which other users of the machine can see: only `values` goes to standard input",
    });
  }
  return texts;
}

function oneText(helm: Cell, key: string): Listed | undefined {
  const cell = helm.child(key);
  const value = bare(cell?.force() ?? null);
  if (Array.isArray(value) || value instanceof Map)
    fail(`\`helm.${key}\` takes text, not ${describe(value)}`, { place: cell?.place });
  return argumentsAt(helm, key)[0];
}

/** helm reads `tag: 1.10` as a number, and a chart then prints `1.1`. Elsewhere the same number does no harm. */
export function warnOfVersions(values: Cell, warn: Warn): void {
  for (const cell of values.all()) {
    const number = bare(cell.force());
    warnOfVersions(cell, warn);
    if (!(number instanceof Float) || !/(?:tag|version)$/i.test(jsonKey(cell.path.at(-1) ?? ""))) continue;
    const written = toText(cell.force(), DEFAULT_RULES);
    if (written === String(number.value)) continue;
    warn(`helm reads \`${written}\` as the number ${number.value}`, {
      place: cell.place,
      hint: 'put it in quotes, as in `"1.10"` or `"{{ tag }}"`',
    });
  }
}

function valuesText(values: Cell | undefined): string {
  if (!values || bare(values.force()) === null) return "{}\n";
  if (!values.keys()) {
    fail(`\`helm.values\` takes a map, not ${describe(values.force())}`, {
      place: values.place,
      hint: 'for a file, write `values: {{ read_file("values.yaml") | from_yaml }}`',
    });
  }
  return placing(
    () => values.place,
    () => writeYaml(values.force()),
  );
}
