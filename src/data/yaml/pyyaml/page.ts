import { LIMITS, overLimit } from "../../../diagnostics/index.js";

/** Text being laid out in lines, with what PyYAML's layout needs to know of the current one. */
export class Page {
  text = "";
  column = 0;
  /** The line holds only indentation and the `-`, `?` and `:` that may open a block on the same line. */
  atLineStart = true;
  private spaced = true;

  constructor(readonly width: number) {}

  get isFull(): boolean {
    return this.column > this.width;
  }

  put(text: string): void {
    if (this.text.length > LIMITS.outputBytes) overLimit("outputBytes");
    this.text += text;
    this.column += /[\ud800-\udbff]/.test(text) ? [...text].length : text.length;
    this.spaced = false;
    this.atLineStart = false;
  }

  /** Puts text after a space, unless there is no need of one. */
  word(text: string): void {
    this.put(this.spaced ? text : ` ${text}`);
  }

  bracket(opening: string): void {
    this.word(opening);
    this.spaced = true;
  }

  bullet(mark: string): void {
    const { atLineStart } = this;
    this.word(mark);
    this.atLineStart = atLineStart;
  }

  lineBreak(character = "\n"): void {
    this.text += character;
    this.column = 0;
    this.spaced = true;
    this.atLineStart = true;
  }

  /** Goes to a column, on a new line if this one is in use. */
  moveTo(column: number): void {
    if (!this.atLineStart || this.column > column || (this.column === column && !this.spaced)) this.lineBreak();
    this.text += " ".repeat(column - this.column);
    this.column = column;
    this.spaced = true;
  }
}
