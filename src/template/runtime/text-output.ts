import type { Value } from "../../data/index.js";
import { LIMITS } from "../../diagnostics/index.js";
import type { Piece } from "../contract.js";
import type { Site } from "../site.js";
import type { OwnLine } from "../syntax/tokens.js";
import type { Output } from "./output.js";
import type { Render } from "./render.js";

/** What all outputs do alike. */
export abstract class BaseOutput implements Output {
  constructor(protected readonly render: Render) {}

  abstract text(piece: Piece): void;

  /** Text that is pasted even into a values file. */
  abstract insert(site: Site, readFrom: number, value: Value): void;

  abstract indented(site: Site, line: OwnLine, write: (output: Output) => void): void;

  print(site: Site, readFrom: number, value: Value): void {
    const { setting } = this.render;
    this.render.site = site;
    this.insert(site, readFrom, setting.finalize ? setting.finalize(value) : value);
  }

  filtered(site: Site, readFrom: number, value: Value, _body: Output): void {
    this.insert(site, readFrom, value);
  }

  hole(site: Site, evaluate: () => Value): void {
    this.print(site, this.render.reads.length, evaluate());
  }
}

const MOST_LOOSE_PARTS = 1024;

export class TextOutput extends BaseOutput {
  private packed = "";
  private loose = "";
  private looseParts = 0;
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
    return this.packed + this.loose;
  }

  private add(text: string): void {
    this.length += text.length;
    if (this.length > LIMITS.outputBytes) this.render.exceed("outputBytes");
    this.loose += text;
    if (++this.looseParts < MOST_LOOSE_PARTS) return;
    this.packed += packed(this.loose);
    this.loose = "";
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
