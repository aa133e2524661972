import type { Value } from "../../data/index.js";
import { LIMITS } from "../../diagnostics/index.js";
import type { Line, Piece, Shape } from "../contract.js";
import { underLead } from "../margin.js";
import type { Site } from "../site.js";
import type { OwnLine } from "../syntax/tokens.js";
import type { Output, PrintSite } from "./output.js";
import type { Render } from "./render.js";
import { warnOfUnindented } from "./unindented.js";

/** What all outputs do alike. */
export abstract class BaseOutput implements Output, Line {
  /** That of the last value that `textOf` was given. */
  protected shape: Shape | undefined = undefined;

  constructor(protected readonly render: Render) {}

  abstract text(piece: Piece): void;

  /** Text that is pasted even into a values file. */
  abstract insert(site: Site, readFrom: number, value: Value): void;

  abstract indented(site: Site, line: OwnLine, write: (output: Output) => void): void;

  abstract lead(): string;

  print(site: PrintSite, readFrom: number, value: Value): void {
    const { setting, lastCaptured } = this.render;
    this.render.site = site;
    if (site.followsZero) setting.printing?.onDoubt();
    if (lastCaptured !== null && setting.printing?.indentsWriters) warnOfUnindented(this.render, value, this);
    this.insert(site, readFrom, setting.finalize ? setting.finalize(value) : value);
  }

  filtered(site: Site, readFrom: number, value: Value, _body: Output): void {
    this.insert(site, readFrom, value);
  }

  hole(site: Site, evaluate: () => Value): void {
    this.print(site, this.render.reads.length, evaluate());
  }

  /** The text to write for a value. */
  protected textOf(site: PrintSite, value: Value): string {
    const { render } = this;
    const { printing } = render.setting;
    render.site = site;
    const text = render.text(value);
    this.shape = undefined;
    if (!render.shapes || typeof value === "number" || site.spelledOut) return text;
    const shape = render.shapes.take(value);
    this.shape = shape;
    if (value !== render.lastCaptured || value === "") printing?.onPrint(value, text, shape, this);
    const moves = shape?.written && shape.unindented === undefined && printing?.indentsWriters && text.includes("\n");
    return moves ? underLead(text, this.lead()) : text;
  }
}

export const LONGEST_LEAD = 1000;
const MOST_LOOSE_PARTS = 1024;

export function lastLine(text: string): string {
  return text.slice(Math.max(text.lastIndexOf("\n") + 1, text.length - LONGEST_LEAD));
}

export class TextOutput extends BaseOutput {
  private packed = "";
  private endOfPacked = "";
  private loose = "";
  private looseParts = 0;
  private length = 0;

  text(piece: Piece): void {
    this.add(piece.text);
  }

  insert(site: Site, _readFrom: number, value: Value): void {
    this.add(this.textOf(site, value));
  }

  /** To look at the loose text copies it, so it is packed, and the next look starts from here. */
  lead(): string {
    this.endOfPacked = lastLine(this.endOfPacked + this.loose.slice(-LONGEST_LEAD));
    this.packed += this.loose;
    this.loose = "";
    return this.endOfPacked;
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
    return this.packed + this.loose;
  }

  private add(text: string): void {
    this.length += text.length;
    if (this.length > LIMITS.outputBytes) this.render.exceed("outputBytes");
    this.loose += text;
    if (++this.looseParts < MOST_LOOSE_PARTS) return;
    this.loose = packed(this.loose);
    this.lead();
    this.looseParts = 0;
  }
}

/** The same text in one block. V8 keeps what `+` has joined as a tree, which can be 32 times the size of its text. */
export function packed(text: string): string {
  return [text, " "].join("").slice(0, -1);
}

export function endsLine(text: string): boolean {
  return text.endsWith("\n") || text.endsWith("\r");
}
