import fc from "fast-check";
import { expect, test } from "vitest";
import { formatManifest, manifestOf, readFolder, verify, writeBuilds } from "../../src/store/index.js";
import { readListing } from "../../src/store/parse-manifest.js";
import { sandbox } from "../support/sandbox.js";
import { buildOf } from "./builds.js";

const B = "_builds/uat/1";
const OF_1 = "6b86b273ff34fce19d6b804eff5a3f5747ada4eaa22f1d49c01e52ddb7875b4b";
const SAMPLE = buildOf({ z: "1", "m/a": "1" }, "uat/1", { set: ["project.b", "project.a"], getenv: ["HOME"] });
const TEXT = formatManifest(manifestOf(SAMPLE));

async function built(build) {
  const box = sandbox();
  const rebuild = (again, force = false) => writeBuilds([again], { buildsDir: box.path("_builds"), force });
  await rebuild(build);
  return { ...box, rebuild };
}

test("holds the format, the id, the names of inputs and the files in order", () => {
  expect(TEXT).toBe(
    `# agc-manifest: 1\n# id: uat/1\n# set: project.a\n# set: project.b\n# getenv: HOME\n${OF_1}  m/a\n${OF_1}  z\n`,
  );
});

test.each([
  ["odd names", { "a\\b": "1", "c\nd": "2", "e\r": "3", " f ": "4", "-": "5", "*g": "6", "é\u2028#": "7" }],
  ["no files", {}],
])("of a build with %s passes sha256sum", async (_, files) => {
  const box = await built(buildOf(files));
  expect(box.sh(`cd ${B}; sha256sum --strict --quiet -c .agc-manifest`)).toEqual({ code: 0, out: "", err: "" });
  const folder = readFolder(box.path(B));
  expect(folder.files).toEqual(buildOf(files).files);
  expect(folder.manifest).toEqual(manifestOf(buildOf(files)));
});

test("is still read with CRLF and a byte-order mark", () => {
  expect(readListing(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`, "m")).toEqual({
    ...readListing(TEXT, "m"),
    damage: undefined,
  });
});

test.each([
  ["newer format", TEXT.replace(": 1", ": 2")],
  ["merge conflict", `${TEXT}<<<<<<< ours\n${OF_1}  z\n=======\n>>>>>>> theirs\n`],
  ["not a checksum", TEXT.slice(0, -20)],
  ["twice", `${TEXT}${OF_1}  z\n`],
  ["lacks its format", ""],
])("that says `%s` stops a build until it is forced", async (words, text) => {
  const box = await built(SAMPLE);
  box.write({ [`${B}/.agc-manifest`]: text });
  expect(verify(box.path(B))).toMatchObject({ ok: false, state: "damaged" });
  await expect(box.rebuild(SAMPLE)).rejects.toThrow(new RegExp(`\\.agc-manifest:\\d+: .*${words}`));
  await box.rebuild(SAMPLE, true);
  expect(box.read(`${B}/.agc-manifest`)).toBe(TEXT);
});

const PIECES = ["\n", "\r", "\\", "\\n", "/", "../", "./", " ", "#", "# id: ", "\0", "=======", OF_1, "é", "a"];
const junk = fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join(""));

test("any names come back as they went in", () => {
  const name = junk.map((text) => `x${text.replace(/[/\0]/g, "")}`);
  const property = fc.property(fc.dictionary(name, fc.constant("1"), { minKeys: 1 }), name, (files, input) => {
    const manifest = manifestOf(buildOf(files, "uat/1", { values: [input] }));
    const listing = readListing(formatManifest(manifest), "m");
    expect([listing.manifest, listing.damage]).toEqual([manifest, undefined]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("any text gives paths inside the build, or an error with a place", () => {
  const edit = fc.tuple(fc.nat(TEXT.length), fc.nat(3), junk);
  const property = fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
    const text = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), TEXT);
    const { manifest, damage } = readListing(text, "m");
    if (damage) expect(damage.place.line).toBeGreaterThan(0);
    for (const path of manifest.files.keys()) expect(`/${path}/`).not.toMatch(/\/\.{0,2}\/|\0/);
  });
  fc.assert(property, { seed: 2, numRuns: 5000 });
});
