import { Timestamp, type Value } from "../src/data/index.js";
import { fail } from "../src/diagnostics/index.js";
import { asText, native } from "../src/template/index.js";

/** For each directive: which of a date's fields it gives, and what it matches. */
const DIRECTIVES: Record<string, readonly [field: number, pattern: string]> = {
  Y: [0, String.raw`\d{4}`],
  m: [1, "1[0-2]|0[1-9]|[1-9]"],
  d: [2, String.raw`3[01]|[12]\d|0[1-9]|[1-9]| [1-9]`],
  H: [3, String.raw`2[0-3]|[01]\d|\d`],
  M: [4, String.raw`[0-5]\d|\d`],
  S: [5, String.raw`6[01]|[0-5]\d|\d`],
  f: [6, String.raw`\d{1,6}`],
};

export const toDatetime = native(["string", "format?"], (_call, value: Value, format: Value = "%Y-%m-%d %H:%M:%S") => {
  const order: number[] = [];
  const pattern = asText(format, "`format`").replace(/%(.?)|\s+|\W/gs, (written, letter?: string) => {
    if (letter === undefined) return written.trim() === "" ? "\\s+" : `\\${written}`;
    if (letter === "%") return "%";
    const [field, digits] = DIRECTIVES[letter] ?? fail(`\`${written}\` is not supported in the format of a date`);
    order.push(field);
    return `(${digits})`;
  });
  const text = asText(value, "the value");
  const match = new RegExp(`^${pattern}`, "i").exec(text);
  if (match?.[0] !== text) fail("the text does not fit the format of the date");
  const fields = [1900, 1, 1, 0, 0, 0, 0];
  order.forEach((field, index) => {
    fields[field] = Number(match[index + 1]?.padEnd(field === 6 ? 6 : 0, "0"));
  });
  const [year = 0, month = 0, day = 0, , , second = 0] = fields;
  const exists =
    year > 0 && second < 60 && new Date(Date.UTC(2000 + (year % 400), month - 1, day)).getUTCDate() === day;
  return exists ? new Timestamp(fields, "") : fail("there is no such date or time");
});
