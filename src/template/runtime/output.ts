import type { Value } from "../../data/index.js";
import { LIMITS } from "../../diagnostics/index.js";
import type { Piece } from "../contract.js";
import type { Site } from "../site.js";
import type { OwnLine } from "../syntax/tokens.js";
import type { Render } from "./render.js";

/** Where a template writes. `readFrom` is how many reads the render had noted before `value` was worked out. */
export abstract class Output {
  constructor(protected readonly render: Render) {}

  /** The template's own text. */
  abstract text(piece: Piece): void;

  /** Text that is pasted even into a values file, as that of a `filter` block is. */
  abstract insert(site: Site, readFrom: number, value: Value): void;

  /** An include that is alone on its line. */
  abstract indented(site: Site, line: OwnLine, write: (output: Output) => void): void;

  /** `{{ }}`. */
  print(site: Site, readFrom: number, value: Value): void {
    this.insert(site, readFrom, value);
  }

  /** `{{ }}`, in a template that was compiled for a values file. */
  hole(site: Site, evaluate: () => Value): void {
    this.print(site, this.render.reads.length, evaluate());
  }
}

/** Millions of `+=` on one string make a tree many times its size, so short strings are joined now and then. */
const MOST_LOOSE = 4096;

export class TextOutput extends Output {
  private joined = "";
  private loose: string[] = [];
  private length = 0;

  text(piece: Piece): void {
    this.add(piece.text);
  }

  insert(site: Site, _readFrom: number, value: Value): void {
    this.render.site = site;
    this.add(this.render.text(value));
  }

  indented(_site: Site, { indent, lineEnd }: OwnLine, write: (output: Output) => void): void {
    const inside = new TextOutput(this.render);
    write(inside);
    const text = inside.result();
    if (text === "") return;
    this.add(indent ? text.replace(/(?<=^|\n)(?=[^\r\n])/g, indent) : text);
    if (!endsLine(text)) this.add(lineEnd);
  }

  result(): string {
    return this.joined + this.loose.join("");
  }

  private add(text: string): void {
    this.length += text.length;
    if (this.length > LIMITS.outputBytes) this.render.exceed("outputBytes");
    if (this.loose.push(text) < MOST_LOOSE) return;
    this.joined = this.result();
    this.loose = [];
  }
}

export function endsLine(text: string): boolean {
  return text.endsWith("\n") || text.endsWith("\r");
}
