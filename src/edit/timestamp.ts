const DATE_AND_TIME =
  /^\d{4}([-/.]?)\d\d?\1\d\d?(?:([Tt_-]|\s+|)\d\d?(:?)\d\d(\3\d\d)?([.,]\d+)?(\s*(?:Z|z|UTC|GMT|([-+])(\d\d?):?(\d\d)?))?)?$/;
const MINUTE = 60_000;

/** The time `now`, written as `sample` is. Where that is no style known here, it is ISO 8601 in UTC. */
export function timeLike(sample: string, now: Date): string {
  if (/^1\d{9}$/.test(sample)) return `${Math.floor(now.getTime() / 1000)}`;
  if (/^1\d{12}$/.test(sample)) return `${now.getTime()}`;
  const match = DATE_AND_TIME.exec(sample);
  if (!match) return `${now.toISOString().slice(0, 19)}Z`;

  const [, dash, between, colon, seconds, fraction, zone, sign, hours = 0, minutes = 0] = match;
  const written = (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  const offset = zone === undefined ? -now.getTimezoneOffset() : written;
  const fields = new Date(now.getTime() + offset * MINUTE).toISOString().split(/\D/);
  const date = fields.slice(0, 3).join(dash);
  if (between === undefined) return date;
  const time = fields.slice(3, seconds ? 6 : 5).join(colon);
  const rest = fraction ? `${fraction[0]}${fields[6]}`.padEnd(fraction.length, "0").slice(0, fraction.length) : "";
  return `${date}${between}${time}${rest}${zone ?? ""}`;
}
