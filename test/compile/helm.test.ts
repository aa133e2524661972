// What needs the real helm is in test/external.
import { afterEach, expect, test, vi } from "vitest";
import { ageKey } from "../secrets/fixtures.js";
import { built, data, failure } from "./support.js";

const SECRET = await (await ageKey()).seal("x");
const chartIn = (folder, partial = '{{- define "a" }}x{{ end }}') => ({
  [`${folder}/Chart.yaml`]: "name: c",
  [`${folder}/templates/_helpers.tpl`]: partial,
});

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["helm: {chart: _c}", /:2:1: error: .*`helm`, which is not on the PATH/],
  ["helm: _c", /:2:1: error: `helm` takes a map/],
  ["helm: {release: a}", /needs a `chart`/],
  ["helm:\n  chart: _c\n  valeus: {}", /:4:3: error: .*did you mean `values`/s],
  ["helm:\n  chart: oci://charts.test/c", /:3:3: error: there is no chart.*helm pull/s],
  ["helm:\n  chart: _c/templates", /:3:3: error: `_c\/templates` is no chart/],
  ["helm: {chart: _c, values: values.yaml}", /takes a map, not text.*read_file/s],
  ["helm: {chart: _c, release: [a]}", /takes text, not a list/],
  [`helm: {chart: _c, namespace: !secret ${SECRET} }`, /cannot hold a secret/],
  ["base: _c", /is a chart.*helm: \{chart: _c\}/s],
])("refuses the header %j", async (header, message) => {
  vi.stubEnv("PATH", "");
  expect(await failure({ ...chartIn("_c"), "m/a.yaml.tpl": data("", header) })).toMatch(message);
});

test("a chart is no module and no part of one, unless agc can render it", async () => {
  const files = { ...chartIn("web"), ...chartIn("charts/db"), ...chartIn("m/chart"), "m/a.tpl": "a" };
  expect(await built({ ...files, ...chartIn("own", '{% raw %}\n{{ define "a" }}{% endraw %}') })).toEqual({
    "m/a": "a",
    "own/Chart.yaml": "name: c",
    "own/templates/_helpers": '\n{{ define "a" }}',
  });
});
