export const NAME_WIDTH = 100;

/** Room is counted in UTF-8 bytes, which is never less than any count of characters. */
export function sizeOf(text: string): number {
  return Buffer.byteLength(text);
}

/** The leading lines that fit into `room`, each with its line feed. */
export function leading(lines: readonly string[], room: number): string[] {
  let used = 0;
  const firstOver = lines.findIndex((line) => {
    used += sizeOf(line) + 1;
    return used > room;
  });
  return lines.slice(0, firstOver < 0 ? lines.length : firstOver);
}

/** At most `width` characters of `text`, starting at `from` if it does not fit whole. `…` marks each cut. */
export function clip(text: string, width: number, from = 0): string {
  if (text.length <= width) return text;
  const start = Math.max(0, Math.min(from, text.length - width));
  const kept = text.slice(start, start + width).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, "");
  return `${start > 0 ? "…" : ""}${kept}${start + width < text.length ? "…" : ""}`;
}

/** The first few names, and how many more there are. */
export function few(names: readonly string[], most: number, quote: (name: string) => string): string {
  const shown = names.slice(0, names.length > most + 1 ? most : undefined).map((name) => quote(clip(name, NAME_WIDTH)));
  return shown.join(", ") + (shown.length < names.length ? ` and ${names.length - shown.length} more` : "");
}

export function firstDifference(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at;
}
