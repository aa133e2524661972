/** Where something stands in a file, as its author wrote it. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The text of that line, to show above a caret. */
  readonly text?: string;
}

/** Turns offsets into places. Offsets are cheap to carry; a place is made only when someone asks. */
export interface Locator {
  place(offset: number): Place;
}

const LINE_END = /\r\n?|\n/g;

/** The text of one file, under the name that messages give it. */
export class Source implements Locator {
  /** As far as has been asked for. Once the text is through, the last is `Infinity`. */
  private readonly lineStarts = [0];

  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  place(offset: number): Place {
    const reach = Math.min(Math.max(offset, 0), this.text.length);
    for (let last = this.lineStarts.at(-1) as number; last <= reach; this.lineStarts.push(last)) {
      LINE_END.lastIndex = last;
      last = LINE_END.test(this.text) ? LINE_END.lastIndex : Infinity;
    }
    const index = lastAtOrBefore(this.lineStarts, offset);
    const start = this.lineStarts[index] ?? 0;
    const text = this.text.slice(start, this.lineStarts[index + 1]).replace(/\r?\n?$/, "");
    // What follows `!secret` may be a secret that someone forgot to encrypt.
    return {
      file: this.name,
      line: index + 1,
      column: Math.max(offset - start, 0) + 1,
      text: text.replace(/(?<=!secret\s).+/, "…"),
    };
  }
}

/** The index of the last of the ascending `starts` that is not past `offset`. */
export function lastAtOrBefore(starts: readonly number[], offset: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] as number) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** `file:line`, for naming a place inside a sentence. */
export function fileAndLine(place: Place): string {
  return place.line === undefined ? place.file : `${place.file}:${place.line}`;
}
