// A data template's output is written from values, so its pieces are found by reading it back beside those values.

import { bare, equals, jsonKey, type Node, parseJson, parseYaml, readToml, type Value } from "../../data/index.js";
import { Source } from "../../diagnostics/index.js";
import type { DataFormat } from "../../project/header.js";
import type { Read } from "../../template/index.js";
import { MarkedText } from "../../values/expressions/marked-text.js";
import type { Cell } from "../../values/index.js";
import { ChartLines } from "../helm/chart-lines.js";
import type { TracedPiece } from "../trace.js";

type DataPiece = Omit<TracedPiece, "job">;

/** From this offset of the output to the next mark, the text belongs to this cell: as its value, or as its frame. */
interface Mark {
  readonly at: number;
  readonly cell: Cell;
  readonly isValue?: boolean;
}

/** An output in pieces, each with the origin of the value that it writes, and what that value read. */
export function piecesOf(text: string, documents: readonly Cell[], format: DataFormat, helmValues?: Cell): DataPiece[] {
  const [first] = documents;
  if (!first) return [];
  const marks: Mark[] = [{ at: 0, cell: first }];
  if (format === "toml") markToml(text, first, marks);
  else {
    const source = new Source("", text);
    const roots = format === "json" ? parseJson(text, source) : parseYaml(text, source);
    roots.forEach((root, index) => {
      markTree(text, root, documents[index] as Cell, marks);
    });
  }
  return marks.flatMap(({ at, cell, isValue }, index) => {
    const { from, at: offset } = cell.draft.origin;
    const within = from instanceof MarkedText ? from.partAt(offset)?.within : undefined;
    const piece = { text: text.slice(at, marks[index + 1]?.at), from, at: offset, literal: false, within };
    if (piece.text === "") return [];
    return isValue ? { ...piece, printed: cell.force(), ...sourcesOf(cell, helmValues) } : piece;
  });
}

/** What a scalar was made from. A chart reads nothing itself, but is given values that did. */
function sourcesOf(scalar: Cell, helmValues: Cell | undefined): Pick<DataPiece, "reads" | "cell"> {
  const { from } = scalar.draft.origin;
  if (!(from instanceof ChartLines) || !helmValues) return { reads: readsOf(scalar), cell: scalar };
  const given = from.givenFor(scalar, helmValues);
  return { reads: given.flatMap((cell) => readsOf(cell) ?? []), cell: given.length === 1 ? given[0] : scalar };
}

function markTree(text: string, node: Node, cell: Cell, marks: Mark[]): void {
  const children = cell.all();
  const inner = node.kind === "map" ? node.pairs : node.kind === "list" ? node.items.map((value) => ({ value })) : [];
  // JSON writes a tag as a map of its own, which no cell stands for.
  const isTagged = "tag" in cell.draft && cell.draft.tag !== undefined && node.tag === undefined;
  if (inner.length === 0 || inner.length !== children.length || isTagged) {
    marks.push({ at: node.at, cell, isValue: true }, { at: node.end ?? node.at, cell });
    return;
  }
  inner.forEach((pair: { key?: Node; value: Node }, index) => {
    const child = children[index] as Cell;
    const lineStart = text.lastIndexOf("\n", (pair.key ?? pair.value).at) + 1;
    marks.push({ at: Math.max(lineStart, (marks.at(-1) as Mark).at), cell: child });
    markTree(text, pair.value, child, marks);
  });
  const closing = /^\n *[\]}]/.exec(text.slice((marks.at(-1) as Mark).at, node.end));
  if (closing) marks.push({ at: (marks.at(-1) as Mark).at + 1, cell }, { at: node.end ?? 0, cell });
}

/** Each line that agc writes of TOML is a table's header or one whole value. */
function markToml(text: string, root: Cell, marks: Mark[]): void {
  const turns = new Map<Cell, number>();
  let table = root;
  for (const { 0: line, index: at } of text.matchAll(/[^\n]+/g)) {
    const keys = keysOf(readToml(new Source("", line)));
    if (line.startsWith("[")) {
      table = keys.reduce((owner: Cell, key, depth) => {
        const cell = childNamed(owner, key);
        if (!Array.isArray(bare(cell.force()))) return cell;
        if (depth === keys.length - 1) turns.set(cell, (turns.get(cell) ?? -1) + 1);
        return cell.child(turns.get(cell) ?? 0) ?? cell;
      }, root);
      marks.push({ at, cell: table });
    } else {
      const cell = childNamed(table, keys[0] ?? "");
      const key = /^(?:"(?:[^"\\]|\\.)*"|[^ ]+) = /.exec(line)?.[0] ?? "";
      marks.push({ at, cell }, { at: at + key.length, cell, isValue: true }, { at: at + line.length, cell });
    }
  }
}

function keysOf(value: Value): Value[] {
  const [entry] = value instanceof Map ? value : [];
  return entry ? [entry[0], ...keysOf(entry[1])] : [];
}

function childNamed(owner: Cell, key: Value): Cell {
  return owner.child(key) ?? owner.all().find(({ path }) => jsonKey(path.at(-1) ?? "") === key) ?? owner;
}

/** What a value's expression read. Of a map or list that came whole, that is the part which this value is. */
function readsOf(cell: Cell): readonly Read[] | undefined {
  const reads = cell.draft.origin.expression?.reads;
  const { path } = cell;
  return reads?.map((whole) => {
    const parts = path.map((_, start) => path.slice(start).reduce(narrowed, whole));
    return parts.find((part) => part && equals(part.value, cell.force())) ?? whole;
  });
}

function narrowed(read: Read | undefined, key: Value): Read | undefined {
  const owner = bare(read?.value ?? null);
  const value = owner instanceof Map ? owner.get(key) : Array.isArray(owner) ? owner[key as number] : undefined;
  if (!read || value === undefined) return undefined;
  const { path, links } = read;
  return {
    ...read,
    path: [...path, key],
    links: [...links, value],
    value,
  };
}
