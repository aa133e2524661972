import { fail, type Place } from "../../diagnostics/index.js";
import { type Bare, Float, integer, Opaque, Spelled, type Value } from "../value.js";

const NULL = /^(?:~|null|Null|NULL|)$/;
const TRUE = /^(?:yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(?:no|No|NO|false|False|FALSE|off|Off|OFF)$/;
/** It means the same in every version of YAML, and needs no `bigint`. */
export const SMALL_INTEGER = /^(?:0|[1-9]\d{0,14})$/;
const INTEGER = /^[-+]?(?:0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/;
const FLOAT = /^(?:(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*)$/;
const NON_FINITE = /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const DATE_TIME =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?(?:[ \t]*(Z|[-+]\d\d?(?::\d\d)?))?$/;

/** Whether PyYAML would take this for something other than text, if it stood unquoted. */
export function isTypedInYaml11(text: string): boolean {
  const forms = [NULL, TRUE, FALSE, INTEGER, FLOAT, NON_FINITE, DATE, DATE_TIME];
  return text === "=" || text === "<<" || forms.some((form) => form.test(text));
}

/** An unquoted scalar as PyYAML reads it: `0644` is 420, `22:22` is 1342, and `1e3` is text. */
export function readYaml11(text: string, place: () => Place): Value {
  if (SMALL_INTEGER.test(text)) return Number(text);
  if (!/^[-+.\d]/.test(text)) {
    if (text.length > 5) return text;
    return NULL.test(text) ? null : TRUE.test(text) ? true : FALSE.test(text) ? false : text;
  }
  if (INTEGER.test(text)) return readInteger(text, place);
  if (FLOAT.test(text)) {
    const parts = text.replace(/^[-+]|_/g, "").split(":");
    const size = parts.reverse().reduce((sum, part, index) => sum + Number(part) * 60 ** index, 0);
    return new Float(text.startsWith("-") ? -size : size);
  }
  if (NON_FINITE.test(text)) return new Float(Number(text.replace(/\.inf/i, "Infinity")));
  const stamp = DATE.exec(text) ?? DATE_TIME.exec(text);
  return stamp ? readTimestamp(stamp, place) : text;
}

function readInteger(text: string, place: () => Place): Value {
  const digits = text.replace(/^[-+]|_/g, "");
  if (/^0[bx]$/.test(digits)) fail("this number has no digits", { place: place(), hint: "put text in quotes" });
  const size = /^0\d/.test(digits)
    ? BigInt(`0o${digits}`)
    : digits.split(":").reduce((sum, part) => sum * 60n + BigInt(part), 0n);
  return integer(text.startsWith("-") ? -size : size);
}

function readTimestamp(match: RegExpExecArray, place: () => Place): Timestamp {
  const fields = match.slice(1, 7).map(Number);
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = fields;
  const date = new Date(Date.UTC(2000 + (year % 400), month - 1, day));
  if (year < 1 || date.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second > 59) {
    fail("there is no such date or time", { place: place(), hint: "put text in quotes" });
  }
  if (fields.length > 3) fields.push(Number((match[7] ?? "").slice(0, 6).padEnd(6, "0")));
  const [, sign = "+", hours = "0", minutes = "00"] = /^([-+])(\d+):?(\d+)?$/.exec(match[8] ?? "") ?? [];
  const offset = `${hours.padStart(2, "0")}:${minutes}`;
  return new Timestamp(fields, match[8] ? (offset === "00:00" ? "+" : sign) + offset : "");
}

const FIELD_NAMES = ["year", "month", "day", "hour", "minute", "second", "microsecond"];

/** Python's `date` or `datetime`, which is what YAML 1.1 makes of `2031-04-09`. */
export class Timestamp extends Opaque {
  readonly description = "a date";

  constructor(
    private readonly fields: readonly number[],
    private readonly zone: string,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return this.fields[FIELD_NAMES.indexOf(name)];
  }

  override toText(): string {
    const pad = (field: number, index: number): string =>
      String(field).padStart([4, 2, 2, 2, 2, 2, 6][index] ?? 0, "0");
    const parts = this.fields.map(pad);
    const date = parts.slice(0, 3).join("-");
    if (parts.length === 3) return date;
    return `${date} ${parts.slice(3, 6).join(":")}${this.fields[6] ? `.${parts[6]}` : ""}${this.zone}`;
  }

  override toRepr(): string {
    if (this.zone !== "") fail("a time with a zone cannot be printed inside a list or map");
    const fields = [...this.fields];
    while (fields.length > 5 && fields.at(-1) === 0) fields.pop();
    return `datetime.${fields.length === 3 ? "date" : "datetime"}(${fields.join(", ")})`;
  }

  override toData(): Value {
    return new Spelled(this.toText(), this.toText());
  }

  override equals(other: Bare): boolean {
    return other instanceof Timestamp && other.toText() === this.toText();
  }
}
