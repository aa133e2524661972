// A value arrives if the output reads just as it does with a harmless mark in the value's place, but for that mark.

import type { Node, ScalarNode } from "../../data/index.js";
import { childrenOf, type Format, treeOf } from "./formats.js";
import { describeNode, otherType } from "./reading.js";
import type { Stretch } from "./stretches.js";

/** A stretch that does not arrive. `gets` is what a reader has in its place, in words that show the value. */
export interface Loss {
  readonly stretch: Stretch;
  readonly gets: string;
}

/** Each one that is found takes several parses. An output with more needs another template anyway. */
const MOST_LOSSES = 25;
/** Line ends to libyaml, and text to readers of YAML 1.2. */
const UNICODE_BREAK = /[\x85\u2028\u2029]/;

/** The stretches that a reader does not get as they are: at most one for each `{{ }}`. `output` must parse. */
export function lossesIn(format: Format, output: string, stretches: readonly Stretch[]): Loss[] {
  const real = stretches.length > 0 ? treeOf(format, output) : undefined;
  if (!real) return [];
  const losses: Loss[] = [];
  const isNew = ({ piece }: Stretch): boolean =>
    !losses.some(({ stretch }) => stretch.piece.at === piece.at && stretch.piece.from === piece.from);
  const add = (stretch: Stretch, gets: string): void => {
    if (losses.length < MOST_LOSSES && isNew(stretch)) losses.push({ stretch, gets });
  };
  const search = (all: readonly Stretch[]): void => {
    const group = all.filter(isNew);
    const [only, more] = group;
    if (!only || losses.length >= MOST_LOSSES) return;
    const trial = new Trial(format, output, group);
    const difference = trial.difference(real);
    if (!difference) for (const { stretch, gets } of trial.retyped) add(stretch, gets);
    else if (more) for (const half of [group.slice(0, group.length >> 1), group.slice(group.length >> 1)]) search(half);
    else if (trial.counts(only)) add(only, difference);
  };
  for (const stretch of stretches) {
    if (format.name === "YAML" && UNICODE_BREAK.test(stretch.text)) add(stretch, "a line break in it");
  }
  search(stretches.filter((stretch) => stretch.text !== "" || couldBeValue(output, stretch.start)));
  return losses.sort((a, b) => a.stretch.start - b.stretch.start);
}

/** Empty text is lost only where it is all of a value. */
function couldBeValue(output: string, at: number): boolean {
  const [before, after] = [output.slice(Math.max(at - 200, 0), at), output.slice(at, at + 200)];
  return /(?:^|[-:=,[{?\n]|[&!]\S*\s)[ \t]*$/.test(before) && /^[ \t]*(?:$|[\r\n#,:\]}])/.test(after);
}

/** The output with a mark for each of some stretches. A mark is a number, which every format takes in every place. */
class Trial {
  /** Those that are all there, but are no text to a reader. */
  readonly retyped: Loss[] = [];
  private readonly tree: Node | undefined;
  private readonly marks: RegExp;
  private readonly byMark = new Map<string, Stretch>();

  constructor(
    private readonly format: Format,
    output: string,
    stretches: readonly Stretch[],
  ) {
    let prefix = 7_391_826;
    while (output.includes(String(prefix))) prefix++;
    this.marks = new RegExp(`${prefix}\\d{8}`, "g");
    // An anchor and its alias must get the same mark.
    const names = new Map<string, string>();
    let [text, done] = ["", 0];
    stretches.forEach((stretch, index) => {
      const fresh = `${prefix}${String(index).padStart(8, "0")}`;
      const isName = /[&*]/.test(output[stretch.start - 1] ?? "");
      const mark = (isName && names.get(stretch.text)) || fresh;
      if (isName) names.set(stretch.text, mark);
      this.byMark.set(mark, stretch);
      const margin = stretch.isBlock ? (/^\n */.exec(stretch.text)?.[0] ?? "") : "";
      text += output.slice(done, stretch.start) + margin + mark;
      done = stretch.start + stretch.text.length;
    });
    this.tree = treeOf(format, text + output.slice(done));
  }

  /** What a reader of `real` gets at the first point where that is not what the marks lead to expect. */
  difference(real: Node): string | undefined {
    return this.tree ? this.compare(this.tree, real) : "structure, and not text";
  }

  /** Whether the difference that this one stretch makes is a loss. */
  counts(stretch: Stretch): boolean {
    const [mark = ""] = this.byMark.keys();
    const holder = this.tree && findScalar(this.tree, mark);
    if (stretch.isBlock) return holder?.style === "quoted" && `\n${holder.text}`.includes(`\n${mark}`);
    return stretch.text !== "" || (holder?.text === mark && holder.style !== "quoted");
  }

  private compare(expected: Node, real: Node): string | undefined {
    if (expected.kind === "scalar") return this.arrives(expected, real) ? undefined : describeNode(real);
    if (real.kind !== expected.kind || !this.fits(expected.tag, real.tag)) return describeNode(real);
    const [wanted, got] = [childrenOf(expected), childrenOf(real)];
    if (got.length > wanted.length)
      return expected.kind === "map" ? "a second key" : expected === this.tree ? "a second document" : "a second item";
    if (got.length < wanted.length) return "nothing";
    for (const [index, child] of wanted.entries()) {
      const difference = this.compare(child, got[index] as Node);
      if (difference) return difference;
    }
    return undefined;
  }

  private arrives(expected: ScalarNode, real: Node): boolean {
    if (real.kind !== "scalar" || !this.fits(expected.tag, real.tag)) return false;
    const [first = ""] = expected.text.match(this.marks) ?? [];
    const stretch = this.byMark.get(first);
    const only = stretch?.isSecret || expected.text.replace(this.marks, "") === "" ? stretch : undefined;
    if (!this.fits(expected.text, real.text, expected.style === "quoted")) return false;
    if (!only || real.style === "quoted" || real.tag !== undefined) return true;
    const gets = only.isText ? otherType(this.format, real.text) : undefined;
    if (gets) this.retyped.push({ stretch: only, gets });
    return true;
  }

  /** Whether `real` is `expected` with a value for each mark. A block of text has its own rule for final newlines. */
  private fits(expected: string | undefined, real: string | undefined, mayBeBlock = false): boolean {
    if (expected === real) return true;
    if (expected === undefined || real === undefined) return false;
    const between = expected.split(this.marks);
    let at = 0;
    for (const [index, mark] of (expected.match(this.marks) ?? []).entries()) {
      const [before, after] = between.slice(index, index + 2) as [string, string];
      if (!real.startsWith(before, at)) return false;
      at += before.length;
      const stretch = this.byMark.get(mark);
      const values = !stretch ? [mark] : stretch.isBlock ? stretch.sources : [stretch.text, ...stretch.sources];
      const isLast = index === between.length - 2;
      const value = values.find(
        (one) =>
          real.startsWith(one, at) &&
          (isLast
            ? endsAlike(real.slice(at + one.length), after, mayBeBlock)
            : real.startsWith(after, at + one.length)),
      );
      if (value === undefined) return false;
      at += value.length;
    }
    return between.length > 1;
  }
}

function endsAlike(real: string, expected: string, mayBeBlock: boolean): boolean {
  return real === expected || (mayBeBlock && expected === "\n" && real === "");
}

function findScalar(node: Node, mark: string): ScalarNode | undefined {
  if (node.kind === "scalar") return node.text.includes(mark) ? node : undefined;
  for (const child of childrenOf(node)) {
    const found = findScalar(child, mark);
    if (found) return found;
  }
  return undefined;
}
