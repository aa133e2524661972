// Where a file's keys and values stand in its text. The parser's syntax tree is used rather than agc's own nodes, as
// it has every tag, anchor and comma, and it goes on past what only makes sense once statements have run.

import type { CST } from "yaml";
import { lexYaml, yamlLibrary } from "../data/index.js";

export interface Span {
  readonly at: number;
  readonly end: number;
}

/** A value as it is written. Its span starts after any tag and anchor, and is empty if nothing is written. */
export interface Written extends Span {
  readonly kind: "blank" | "plain" | "quoted" | "block-text" | "alias" | "map" | "list";
  /** Whether it is a map or list in brackets. */
  readonly flow: boolean;
  readonly tag: Span | undefined;
  readonly anchor: Span | undefined;
  readonly pairs: readonly WrittenPair[];
  readonly items: readonly Written[];
  /** The pair or list that it is in. */
  readonly parent: WrittenPair | Written | undefined;
}

/** Its span goes from the key's anchor or `?`, if any, to the end of the value. */
export interface WrittenPair extends Span {
  readonly kind: "pair";
  readonly map: Written;
  readonly key: Span & { readonly text: string };
  /** The offset after the `:`, if there is one. */
  readonly afterColon: number | undefined;
  readonly value: Written;
}

type Open<T> = { -readonly [Key in keyof T]: T[Key] };
type Tokens = readonly CST.SourceToken[];

export class Outline {
  /** One for each document. */
  readonly roots: Written[] = [];
  /** By the offset of their keys. */
  readonly pairs = new Map<number, WrittenPair>();
  /** The items of lists, by their offsets. */
  readonly items = new Map<number, Written>();

  constructor(private readonly text: string) {
    const parser = new (yamlLibrary().Parser)();
    const tokens = [...lexYaml(text, "brackets-and-quotes")].flatMap((lexeme) => [...parser.next(lexeme)]);
    for (const token of [...tokens, ...parser.end()]) {
      if (token.type === "document") this.roots.push(this.value(token.value, token.start, token.offset, undefined));
    }
  }

  /** `before` are the tokens in front of it, and `from` is where it is if nothing is written. */
  private value(token: CST.Token | undefined, before: Tokens, from: number, parent: Written["parent"]): Written {
    const [tag, anchor] = ["tag", "anchor"].map((type) => spanOf(before.find((one) => one.type === type)));
    const at = Math.max(from, tag?.end ?? 0, anchor?.end ?? 0);
    const blank: Written = { kind: "blank", at, end: at, flow: false, tag, anchor, pairs: [], items: [], parent };
    if (!token) return blank;
    if ("items" in token) return this.collection(token, { ...blank, at: token.offset, end: token.offset });
    if (token.type === "block-scalar") {
      const header = spanOf(token.props[0] as CST.SourceToken) as Span;
      const body = (spanOf(token.props.at(-1) as CST.SourceToken) as Span).end;
      const keepsBlanks = this.text.slice(header.at, header.end).includes("+");
      const { length } = token.source.replace(keepsBlanks ? /\r?\n$/ : /(?:\r?\n *)+$/, "");
      return { ...blank, kind: "block-text", at: header.at, end: length > 0 ? body + length : header.end };
    }
    if (!("source" in token) || token.source === "") return blank;
    const kind = token.type === "alias" ? "alias" : token.type === "scalar" ? "plain" : "quoted";
    return { ...blank, kind, at: token.offset, end: token.offset + token.source.length };
  }

  private collection(token: CST.BlockMap | CST.BlockSequence | CST.FlowCollection, own: Open<Written>): Written {
    const pairs: WrittenPair[] = [];
    const items: Written[] = [];
    const flow = token.type === "flow-collection";
    const isMap = flow ? token.start.source === "{" : token.type === "block-map";
    Object.assign(own, { kind: isMap ? "map" : "list", flow, pairs, items });
    for (const item of token.items as CST.CollectionItem[]) {
      const dash = spanOf(item.start.find(({ type }) => type === "seq-item-ind"));
      if (isMap && (item.key || item.value)) pairs.push(this.pair(item, own));
      else if (item.key && item.sep?.some(({ type }) => type === "map-value-ind")) items.push(this.lonePair(item, own));
      else if (dash || item.key || item.value)
        items.push(this.value(item.key ?? item.value, item.start, dash?.end ?? 0, own));
    }
    for (const item of items) this.items.set(item.at, item);
    own.at = flow || !isMap ? own.at : (pairs[0]?.at ?? own.at);
    own.end = (flow ? spanOf(token.end[0]) : (pairs.at(-1) ?? items.at(-1)))?.end ?? own.end;
    return own;
  }

  /** `[a: 1]` is a list with a map in it. */
  private lonePair(item: CST.CollectionItem, parent: Written): Written {
    const map: Open<Written> = { ...this.value(undefined, [], 0, parent), kind: "map", flow: true };
    const pair = this.pair(item, map);
    return Object.assign(map, { at: pair.at, end: pair.end, pairs: [pair] });
  }

  private pair({ start, key: keyToken, sep = [], value }: CST.CollectionItem, map: Written): WrittenPair {
    const token = keyToken ?? value;
    const { at, end } = this.value(token, [], token?.offset ?? 0, undefined);
    const text = yamlLibrary().CST.resolveAsScalar(token, false, () => {})?.value ?? "";
    const first = start.find(({ type }) => ["explicit-key-ind", "anchor", "tag"].includes(type));
    const afterColon = spanOf(sep.find(({ type }) => type === "map-value-ind"))?.end;
    const pair = {
      kind: "pair",
      map,
      at: first?.offset ?? at,
      key: { at, end, text },
      afterColon,
    } as Open<WrittenPair>;
    pair.value = this.value(keyToken ? value : undefined, sep, afterColon ?? end, pair);
    pair.end = pair.value.end;
    this.pairs.set(at, pair);
    return pair;
  }
}

function spanOf(token: CST.SourceToken | undefined): Span | undefined {
  return token && { at: token.offset, end: token.offset + token.source.length };
}
