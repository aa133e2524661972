import type { Value } from "../../data/index.js";
import { AgcError } from "../../diagnostics/index.js";
import { type Filling, type Hole, NotReady } from "../contract.js";
import type { Site } from "../site.js";
import { Markup } from "../special-values.js";
import type { Output } from "./output.js";
import { isPiece, PieceOutput, pieceAt } from "./pieces.js";
import type { Render } from "./render.js";
import { settled } from "./settle.js";
import { TextOutput } from "./text-output.js";
import { YamlText } from "./yaml-text.js";

/** The output of a values file, or of a macro in one, with a hole for each `{{ }}`. */
export class HoleOutput extends PieceOutput<Hole> {
  constructor(
    render: Render,
    /** A macro's text may be needed at once, so its holes cannot wait. */
    private readonly waits = true,
  ) {
    super(render);
  }

  /** Only where expressions are pasted. */
  override print(site: Site, readFrom: number, value: Value): void {
    this.render.site = site;
    const text = typeof value === "number" ? value : this.render.text(value);
    this.addFilled(site, { value: text, reads: this.readsFrom(readFrom) });
  }

  override hole(site: Site, evaluate: () => Value): void {
    const { render, waits } = this;
    const { trail, changes } = render;
    const mark = waits ? changes.mark() : 0;
    try {
      const filling = this.filling(site, evaluate);
      const { evaluateAgain } = render.setting;
      if (waits && evaluateAgain) {
        const again = this.later(site, evaluate, mark);
        const fill = (): Filling => (evaluateAgain() ? again() : filling);
        this.add({ from: site.file.source, at: site.at, filling, fill, refills: true });
        return;
      }
      this.addFilled(site, filling);
    } catch (error) {
      if (waits && error instanceof NotReady) {
        render.trail = trail;
        this.addUnfilled(site, this.later(site, evaluate, mark));
        return;
      }
      if (render.exhausted || !(error instanceof AgcError)) throw error;
      const explained = render.explained(error);
      render.trail = trail;
      this.addUnfilled(site, () => {
        throw explained;
      });
    }
    if (waits) changes.unmark();
  }

  /** `indent` keeps a block's holes. Any other filter has mixed their values into the text, which is then one value. */
  override filtered(site: Site, readFrom: number, value: Value, body: Output): void {
    if (value instanceof YamlText && !value.written) for (const part of value.parts) this.add(part);
    else if (body instanceof HoleOutput && !body.parts.every(isPiece)) this.hole(site, () => value);
    else this.insert(site, readFrom, value);
  }

  result(): Value {
    const { parts, render } = this;
    return new YamlText(parts, () =>
      parts.map((part) => (isPiece(part) ? part.text : render.text(part.fill().value))).join(""),
    );
  }

  private filling(site: Site, evaluate: () => Value): Filling {
    const readFrom = this.render.reads.length;
    const result = evaluate();
    const reads = this.readsFrom(readFrom);
    this.render.site = site;
    const shape = this.render.shapes?.take(result);
    if (result instanceof Markup && !result.escaped)
      return { value: result.value, yaml: [pieceAt(site, result.value)], shape, reads };
    if (!(result instanceof YamlText)) return { value: settled(result, this.render.changes.noneYet), shape, reads };
    return {
      get value() {
        return result.value;
      },
      yaml: result.parts,
      written: result.written,
      shape,
      reads,
    };
  }

  /** Evaluates again as things are now. That may happen in the middle of another hole of the same render. */
  private later(site: Site, evaluate: () => Value, mark: number): () => Filling {
    const { render } = this;
    const { trail } = render;
    return () => {
      const interrupted = { site: render.site, trail: render.trail, reads: render.reads };
      Object.assign(render, { trail, reads: [] });
      try {
        return render.changes.asAt(mark, () => this.filling(site, evaluate));
      } catch (error) {
        throw render.explained(error);
      } finally {
        Object.assign(render, interrupted);
      }
    };
  }

  private addFilled({ file, at }: Site, filling: Filling): void {
    this.add({ from: file.source, at, filling, fill: ownFilling, within: this.render.tracer?.within });
  }

  private addUnfilled({ file, at }: Site, fill: () => Filling): void {
    this.add({ from: file.source, at, filling: undefined, fill, within: this.render.tracer?.within });
  }
}

function ownFilling(this: Hole): Filling {
  return this.filling as Filling;
}

/** Takes the value of a bare expression. */
export class ValueOutput extends TextOutput {
  value: Value = null;

  override print(site: Site, _readFrom: number, value: Value): void {
    this.render.site = site;
    this.value = settled(value);
  }
}
