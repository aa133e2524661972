import { blankJsonComments } from "../../data/index.js";
import { type Locator, lastAtOrBefore, type Place } from "../../diagnostics/index.js";
import type { Hole, Part, Piece, Read } from "../../template/index.js";

/** The two control characters for private use. With any beyond Latin-1, V8 would make all text from the file twice as wide. */
const OPEN = "\x91";
const CLOSE = "\x92";

/** A piece that is an expression's result, and so never has an `@env` suffix in a key. */
export interface DataPiece extends Piece {
  readonly data: true;
}

export function isHole(part: Part): part is Hole {
  return "fill" in part;
}

/**
 * A rendered values file with a marker in place of each expression. The text is the same for most environments, so
 * it is parsed once; and no value is in it, so none can break the YAML.
 */
export class MarkedText implements Locator {
  readonly text: string;
  readonly holes: Hole[] = [];
  /** The offset of each hole's marker. */
  readonly offsets: number[] = [];
  private readonly starts: number[] = [];
  private open = OPEN;
  /** Whether any of its text says what was read to make it. */
  traced = false;

  constructor(
    readonly parts: readonly Part[],
    json: boolean,
  ) {
    while (parts.some((part) => !isHole(part) && part.text.includes(this.open))) this.open += `${parts.length}${OPEN}`;
    let text = "";
    parts.forEach((part) => {
      this.starts.push(text.length);
      if (isHole(part)) {
        this.offsets.push(text.length);
        text += this.add(part);
      } else {
        if (part.reads) this.traced = true;
        text += part.text;
      }
    });
    this.text = json && this.holes.length > 0 ? blankJsonComments(text) : text;
  }

  /** Takes in a hole, and gives its marker. */
  add(hole: Hole): string {
    return this.marker(this.holes.push(hole) - 1);
  }

  marker(index: number): string {
    return `${this.open}${index}${CLOSE}`;
  }

  hasMarker(text: string): boolean {
    return this.holes.length > 0 && text.includes(this.open);
  }

  /** A text as its plain stretches and its holes, in order. */
  split(text: string): (string | Hole)[] {
    const parts: (string | Hole)[] = [];
    let done = 0;
    for (let start = text.indexOf(this.open); start >= 0; start = text.indexOf(this.open, start + 1)) {
      const end = text.indexOf(CLOSE, start);
      const hole =
        end > start + this.open.length ? this.holes[Number(text.slice(start + this.open.length, end))] : undefined;
      if (!hole) continue;
      if (start > done) parts.push(text.slice(done, start));
      parts.push(hole);
      done = end + 1;
    }
    if (done < text.length) parts.push(text.slice(done));
    return parts;
  }

  numbersIn(text: string): number[] {
    return text
      .split(this.open)
      .slice(1)
      .map((rest) => Number.parseInt(rest, 10));
  }

  /** What was read for the pieces between two offsets. There is nothing unless the render was traced. */
  readsIn(start: number, end: number): Read[] | undefined {
    if (!this.traced) return undefined;
    const parts = this.parts.slice(lastAtOrBefore(this.starts, start), lastAtOrBefore(this.starts, end) + 1);
    return parts.flatMap((part) => (isHole(part) ? [] : (part.reads ?? [])));
  }

  partAt(offset: number): Part | undefined {
    return this.parts[lastAtOrBefore(this.starts, offset)];
  }

  isData(offset: number): boolean {
    return "data" in (this.partAt(offset) ?? {});
  }

  /** A message that quotes this text, with `{{ }}` for each marker. */
  unmarked(message: string): string {
    return this.split(message)
      .map((part) => (typeof part === "string" ? part : "{{ }}"))
      .join("");
  }

  place(offset: number): Place {
    const index = lastAtOrBefore(this.starts, offset);
    const part = this.parts[index] as Part;
    const into = !isHole(part) && part.literal ? offset - (this.starts[index] as number) : 0;
    return part.from.place(part.at + into);
  }
}
