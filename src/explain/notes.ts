// An explanation as nested lines, which the terminal and the review page each show in their own way.

import { bare, showingCiphertext, type Value, writeJson, writeYaml } from "../data/index.js";
import { fileAndLine, type Place } from "../diagnostics/index.js";
import type { NoteTree } from "../diff/html/model.js";
import type { Explanation } from "./explainer.js";
import type { Condition, LineExplanation } from "./output-explainer.js";

export interface NoteStyle {
  /** Makes users' text safe to show. */
  quote(text: string): string;
  /** Leave out the values. */
  readonly hidesValues?: boolean;
  /** Leave out the text of these lines. */
  isPrivate?(place: Place): boolean;
  isEdited?(place: Place): boolean;
}

const WIDEST = 100;
const OTHERS = {
  missing: "not set",
  file: "a file",
  output: "another output",
  variable: "an environment variable",
  changed: "changed by the template",
};

export class Notes {
  constructor(private readonly style: NoteStyle) {}

  ofLine({ source, via, madeFor, conditions, reads }: LineExplanation): NoteTree[] {
    return [
      this.at("comes from", source),
      ...(madeFor ? [this.at("made for", madeFor)] : []),
      ...this.ofReads(reads),
      ...via.map((place) => this.at("reached from", place)),
      ...conditions.map((one) => ({ ...this.at(leadOf(one), one.place), below: this.ofReads(one.reads) })),
    ];
  }

  ofValue(explanation: Explanation, lead: string, widest = WIDEST): NoteTree {
    const { path, value, other, place, candidates, reads, parts } = explanation;
    const { quote, hidesValues } = this.style;
    const isListed = isListedWhole(explanation);
    const showsPlace = place && (!isListed || candidates.length + reads.length > 0);
    return {
      lead,
      name: quote(path),
      value:
        other || isListed || hidesValues
          ? undefined
          : this.cut(
              showingCiphertext(() => oneLine(value)),
              widest,
            ),
      remark: other && OTHERS[other],
      below: [
        ...(showsPlace ? [this.at("set at", place)] : []),
        ...candidates.map(({ place, reason }) => ({ ...this.at("not by", place), remark: quote(reason) })),
        ...this.ofReads(reads),
        ...parts.map((part) => this.ofValue(part, "")),
      ],
    };
  }

  at(lead: string, place: Place): NoteTree {
    const { quote, isPrivate, isEdited } = this.style;
    const text = isPrivate?.(place) ? undefined : place.text && this.cut(place.text.trim(), WIDEST);
    return { lead, address: quote(fileAndLine(place)), text, edited: isEdited?.(place) || undefined, below: [] };
  }

  private ofReads(reads: readonly Explanation[]): NoteTree[] {
    return reads.map((read) => this.ofValue(read, "reads"));
  }

  private cut(text: string, widest: number): string {
    return this.style.quote(text.length > widest ? `${text.slice(0, widest - 1)}…` : text);
  }
}

function leadOf({ held, turn }: Condition): string {
  if (turn !== undefined) return `in turn ${turn} of`;
  return held ? "let through by" : "in the else of";
}

/** Whether its parts say all that there is to say of a map or list. */
function isListedWhole({ value, parts }: Explanation): boolean {
  const inner = bare(value);
  return parts.length > 0 && parts.length === (inner instanceof Map ? inner.size : (inner as Value[]).length);
}

function oneLine(value: Value): string {
  const inner = bare(value);
  return Array.isArray(inner) || inner instanceof Map
    ? writeJson(value, { nonFinite: true })
    : writeYaml(value, { finalNewline: false });
}
