import type { Value } from "../../data/index.js";
import { LIMITS } from "../../diagnostics/index.js";
import type { Filling, Hole, Part, Piece } from "../contract.js";
import type { Site } from "../site.js";
import type { OwnLine } from "../syntax/tokens.js";
import type { Read } from "../trace.js";
import type { Output } from "./output.js";
import { leavesOf } from "./realign.js";
import { BaseOutput, endsLine, LONGEST_LEAD, lastLine } from "./text-output.js";
import type { Tracer } from "./tracing.js";

export function isPiece(part: Part): part is Piece {
  return "text" in part;
}

export function pieceAt({ file, at }: Site, text: string, reads?: readonly Read[]): Piece {
  return { text, from: file.source, at, literal: false, reads };
}

/** Output that says where each stretch of it came from. */
export class PieceOutput<Extra extends Hole = never> extends BaseOutput {
  readonly parts: (Piece | Extra)[] = [];
  private length = 0;

  text(piece: Piece): void {
    const { tracer, trail } = this.render;
    // Spelled out, as V8 is many times slower to spread an object and then add to it.
    const { text, from, at, literal } = piece;
    this.add(tracer ? { text, from, at, literal, within: tracer.within, trail } : piece);
  }

  insert(site: Site, readFrom: number, value: Value): void {
    const text = this.textOf(site, value);
    const { tracer, trail } = this.render;
    if (tracer) {
      const piece = {
        text,
        from: site.file.source,
        at: site.at,
        literal: false,
        reads: this.readsFrom(readFrom),
        printed: value,
        shape: this.shape,
        filters: tracer.filters.splice(0),
        within: tracer.within,
        trail,
        parts: undefined as Piece["parts"],
      };
      piece.parts = tracer.partsOf(piece);
      this.add(piece);
    } else if (text !== "") this.add(pieceAt(site, text));
  }

  lead(): string {
    let text = "";
    for (let index = this.parts.length - 1; index >= 0 && text.length < LONGEST_LEAD && !text.includes("\n"); index--) {
      const part = this.parts[index] as Part;
      text = (isPiece(part) ? part.text : "{{ }}") + text;
    }
    return lastLine(text);
  }

  indented(site: Site, { indent, lineEnd }: OwnLine, write: (output: Output) => void): void {
    const start = this.parts.length;
    write(this);
    const brought = this.parts.splice(start);
    const last = brought.findLast((part) => !isPiece(part) || part.text !== "");
    for (const part of indentParts(brought, indent, true)) this.parts.push(part as Piece | Extra);
    if (last && lineEnd && !(isPiece(last) && endsLine(last.text))) this.add(pieceAt(site, lineEnd));
  }

  protected readsFrom(start: number): Read[] | undefined {
    return this.render.tracer ? this.render.reads.slice(start) : undefined;
  }

  protected add(part: Piece | Extra): void {
    if (isPiece(part)) this.length += part.text.length;
    if (this.length > LIMITS.outputBytes) this.render.exceed("outputBytes");
    if (this.parts.push(part) > LIMITS.nodes) this.render.exceed("nodes");
  }
}

/** What a macro or a block writes in a traced render. Its pieces are found again when its text is printed. */
export class CapturedPieces extends PieceOutput {
  result(): string {
    return (this.render.tracer as Tracer).captured(this.parts);
  }
}

/** Puts `indent` before each line that is not empty. The first counts only if it `startsLine`. */
function indentParts(parts: readonly Part[], indent: string, startsLine: boolean): readonly Part[] {
  if (indent === "") return parts;
  const indented: Part[] = [];
  let atLineStart = startsLine;
  for (const part of parts.flatMap<Part>((one) =>
    isPiece(one) ? leavesOf([one]).flatMap((leaf) => linesOf(leaf, indent)) : indentHole(one, indent),
  )) {
    const { from, at, text = "{{", reads, within, trail } = part as Partial<Piece> & Part;
    if (atLineStart && /^[^\r\n]/.test(text))
      indented.push({ text: indent, from, at, literal: false, reads, within, trail });
    indented.push(part);
    if (text !== "") atLineStart = text.endsWith("\n");
  }
  return indented;
}

/** A printed value stays one piece, with its later lines indented. */
function linesOf(piece: Piece, indent: string): Piece[] {
  if (piece.printed !== undefined) return [{ ...piece, text: piece.text.replace(/(?<=\n)(?=[^\r\n])/g, indent) }];
  let offset = 0;
  return piece.text.split(/(?<=\n)/).map((text) => {
    const at = piece.literal ? piece.at + offset : piece.at;
    offset += text.length;
    return { ...piece, text, at };
  });
}

/**
 * A hole's value never changes. What is read as YAML in its place must move with the lines round it, except for a
 * writer's bare text, which is laid out where it is pasted.
 */
export function indentHole(hole: Hole, indent: string): Hole {
  const indented = (filling: Filling): Filling => {
    if (!filling.yaml || filling.written === "bare") return filling;
    return Object.create(filling, { yaml: { value: indentParts(filling.yaml, indent, false) } });
  };
  const { from, at, filling, within } = hole;
  return { from, at, within, filling: filling && indented(filling), fill: () => indented(hole.fill()) };
}
