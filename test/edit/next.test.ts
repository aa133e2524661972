import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { next } from "../../src/edit/index.js";
import { timeLike } from "../../src/edit/timestamp.js";
import { openProject, readConf } from "../../src/project/index.js";
import { sandbox } from "../support/sandbox.js";

const NOW = new Date("2031-04-09T22:05:07.120Z");

async function afterNext(content, file = "conf_uat.yaml") {
  const box = sandbox({ [file]: content });
  const project = await openProject({ root: box.root });
  next(project, readConf(project, file), NOW);
  return readFileSync(box.path(file));
}

test.each([
  ["# number: 1\nnumber:   9   # é 9\nm: {number: 9}", "# number: 1\nnumber:   10   # é 9\nm: {number: 9}"],
  ["number: '41'\r\n", "number: '42'\r\n"],
  ['"number": "007"', '"number": "008"'],
  ["number: 099", "number: 100"],
  ["number: 0", "number: 1"],
  ["number: 9007199254740993", "number: 9007199254740994"],
  ["number: &n !!int 3\nb: *n", "number: &n !!int 4\nb: *n"],
  ["number:\n  3\n", "number:\n  4\n"],
  ["number: 1\n---\nnumber: 5\n", "number: 1\n---\nnumber: 6\n"],
  ["updated: '2020-01-01T00:00:00Z' # x\nnumber: 9", "updated: '2031-04-09T22:05:07Z' # x\nnumber: 10"],
  ["number: 9\nupdated:\r\na: 1", "number: 10\nupdated: 2031-04-09T22:05:07Z\r\na: 1"],
  ["number: 9\nupdated:  # when\n", "number: 10\nupdated: 2031-04-09T22:05:07Z  # when\n"],
  ["number: 9\nupdated: [a]", "number: 10\nupdated: [a]"],
])("next makes of %j %j", async (before, after) => {
  expect(`${await afterNext(`name: uat\n${before}`)}`).toBe(`name: uat\n${after}`);
});

test("next keeps a JSON conf valid", async () => {
  const conf = (number, updated) => `{ // 9\n\t"name": "uat", "number":${number}, "updated": ${updated},\n}`;
  expect(`${await afterNext(conf(9, null), "conf_uat.jsonc")}`).toBe(conf(10, '"2031-04-09T22:05:07Z"'));
});

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-16LE", (text) => Buffer.from(text, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(text, "utf16le").swap16()],
])("next keeps %s and its byte-order mark", async (_, encode) => {
  const conf = (number) => encode(`\ufeffname: uat # 😀\r\nnumber: ${number}\r\n`);
  expect(await afterNext(conf(9))).toEqual(conf(10));
});

test.each(["1.9", "v3", "1e3", "*n"])("next refuses the number %s", async (number) => {
  await expect(afterNext(`name: uat\nb: &n 3\nnumber: ${number}\n`)).rejects.toThrow("conf_uat.yaml:3: `number`");
});

test.each([
  ["2020-01-01 00:00:00.000000 +00:00", "2031-04-09 22:05:07.120000 +00:00"],
  ["2020-01-01T00:00+0530", "2031-04-10T03:35+0530"],
  ["2020/01/01 00:00:00 -5", "2031/04/09 17:05:07 -5"],
  ["20200101T000000Z", "20310409T220507Z"],
  ["1600000000", "1933538707"],
  ["never", "2031-04-09T22:05:07Z"],
])("a time like %s is %s", (sample, time) => {
  expect(timeLike(sample, NOW)).toBe(time);
});

test("a time with no zone is local", () => {
  const local = new Date(2031, 3, 9, 23, 59, 1);
  expect(timeLike("2020-01-01", local)).toBe("2031-04-09");
  expect(timeLike("2020-01-01 10:00:00", local)).toBe("2031-04-09 23:59:01");
});
