import { expect, test } from "vitest";
import { ageKey } from "../secrets/fixtures.js";
import { atEveryChange } from "../support/faults.js";
import { project } from "../support/sandbox.js";

const [old, uat, prod] = [await ageKey(), await ageKey(), await ageKey()];
const SETTINGS = `secrets: {recipients: {uat: [${uat.recipient}], prod: [${prod.recipient}]}}`;
const secret = async (text) => `!secret ${await old.seal(text)}`;

test.each(["EIO", "ENOSPC", "SIGKILL"])("%s at any change loses no value", async (kind) => {
  const files = { "project.yaml": `a: ${await secret("1")}\n`, "m/module.yaml": `b: ${await secret("2")}\n` };
  const box = project({ ".agcrc": SETTINGS, ...files }, { AGC_AGE_KEY: old.identity });
  const seen = [];
  atEveryChange(box, ["secret", "rekey"], kind, ({ code }) => {
    const texts = Object.keys(files).map(box.read);
    if (kind === "EIO" && code !== 0) expect(texts).toEqual(Object.values(files));
    seen.push(texts.join("").match(/YWdl[\w+/=]+/g));
  });
  for (const values of seen) {
    expect(await Promise.all(values.map(async (value) => (await old.open(value)) ?? uat.open(value)))).toEqual([
      "1",
      "2",
    ]);
  }
});
