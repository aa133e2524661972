// The ways in which a file could be made to give a value. None is known to be right until it has been tried.

import { splitSuffix } from "../../values/index.js";
import type { Written, WrittenPair } from "../outline.js";
import type { Splice } from "../plan.js";
import { isInFlow, type SourceEditor } from "../source-editor.js";
import { DELETE, escapedKey, keyText, type NewValue, type Spot, valueText } from "./spelling.js";

/** A key as a file has it, less any suffix; or the index of an item. */
export type Step = string | number;

/** Rewrites or removes the very value that is there. */
export function* inPlace(editor: SourceEditor, old: Written, wanted: NewValue): Generator<Splice[]> {
  if (wanted.value === DELETE && old.parent?.kind === "pair") yield editor.remove(old.parent);
  yield editor.replace(old, valueText(wanted, spotIn(editor, isInFlow(old), old)));
}

/**
 * Sets the value at a path below a map, or below the top of the file. The suffix goes as deep as it can, which is
 * beside the key that it overrides.
 */
export function* within(
  editor: SourceEditor,
  map: Written | undefined,
  [head, ...rest]: readonly Step[],
  suffix: string | undefined,
  wanted: NewValue,
): Generator<Splice[]> {
  const top = map ?? editor.outline.roots.findLast(({ kind }) => kind === "map");
  if (typeof head !== "string") {
    const item = head === undefined ? undefined : top?.items[head];
    if (item && rest.length > 0 && (item.kind === "map" || item.kind === "list"))
      yield* within(editor, item, rest, suffix, wanted);
    return;
  }
  if (top?.kind === "list") return;
  const pairs = map?.pairs ?? editor.outline.roots.flatMap((root) => root.pairs);
  const key = suffix === undefined ? head : `${head}@${suffix}`;
  const [plain, own] = [head, key].map((text) => pairs.findLast((pair) => pair.key.text === text));
  const leadsOn = (pair: WrittenPair | undefined): boolean =>
    rest.length > 0 && (pair?.value.kind === "map" || pair?.value.kind === "list");
  if (own && leadsOn(own)) yield* within(editor, own.value, rest, undefined, wanted);
  if (plain && plain !== own && leadsOn(plain)) yield* within(editor, plain.value, rest, suffix, wanted);
  if (leadsOn(own) || !rest.every((step) => typeof step === "string")) return;

  const keys = rest.map((step) => step.replaceAll("@@", "@"));
  if (own) {
    if (editor.isComputed(own.value) || own.value.kind === "alias") return;
    yield editor.replace(own.value, valueText(wanted, spotIn(editor, own.map.flow, own.value), keys));
    return;
  }
  const last = pairs.findLast((pair) => pair.key.text === head || splitSuffix(pair.key.text)?.stem === head);
  const spot = spotIn(editor, (last?.map ?? top)?.flow ?? false, rest.length > 0 ? undefined : (plain ?? last)?.value);
  const entry = [keyText(key, spot, last && quoteAt(editor, last.key.at)), valueText(wanted, spot, keys)] as const;
  if (last) yield [editor.addAfter(last, ...entry)];
  if (!last || !map) yield [editor.add(map, ...entry)];
}

/** A key as it stands in a pair, if that is for this key, or else as it would have to be written. */
export function stepFor(key: string, pair?: WrittenPair): string {
  const written = pair && [pair.key.text, splitSuffix(pair.key.text)?.stem];
  return written?.find((text) => text === key || text?.replaceAll("@@", "@") === key) ?? escapedKey(key);
}

function spotIn(editor: SourceEditor, inFlow: boolean, like: Written | undefined): Spot {
  const quote = like?.kind === "quoted" ? quoteAt(editor, like.at) : undefined;
  return { json: editor.json, inFlow, openers: editor.openers, like, quote };
}

function quoteAt({ text }: SourceEditor, at: number): string | undefined {
  return /["']/.exec(text.charAt(at))?.[0];
}
