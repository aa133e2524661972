import type * as Yaml from "yaml";
import { fail, LIMITS, overLimit } from "../../diagnostics/index.js";
import { isBlank, type Node, type Pair } from "../node.js";
import { yamlLibrary } from "./lexer.js";
import type { YamlReading } from "./reading.js";

const STANDARD_TAG = "tag:yaml.org,2002:";

type Content = Exclude<Yaml.ParsedNode, Yaml.Alias.Parsed> | null;

/** Makes agc's trees from those of the `yaml` package, for a text that stands at `shift` in its file. */
export class TreeBuilder {
  private readonly yaml = yamlLibrary();
  /** Where the last node that was built ends. */
  private last = 0;
  /** To libyaml a block scalar that the file ends in the middle of has no final newline. */
  private readonly openEnd: number;

  constructor(
    private readonly text: string,
    private readonly shift: number,
    private readonly reading: YamlReading,
  ) {
    const open = reading.kind === "yaml-1.1" && !/[\r\n]$/.test(text);
    this.openEnd = open ? text.length : Infinity;
  }

  /** `near` places a node that was left out. */
  build(parsed: Yaml.ParsedNode | null, near: number, depth: number): Node {
    const { reading } = this;
    const at = parsed?.range ? parsed.range[0] + this.shift : near;
    if (this.yaml.isAlias(parsed)) {
      this.last = parsed.range[1] + this.shift;
      return reading.alias(parsed.source, at, depth);
    }
    if (depth > LIMITS.depth) overLimit("depth", reading.locator.place(at));
    const anchor = parsed?.anchor;
    if (!anchor) return reading.count(this.convert(parsed, at, depth));
    const node = reading.anchored(anchor, at, () => reading.count(this.convert(parsed, at, depth)));
    if (isBlank(node) && /[^\w-]/.test(anchor)) {
      reading.refuse("this is an anchor with no value", at, "put text that starts with `&` in quotes");
    }
    return node;
  }

  private convert(parsed: Content, at: number, depth: number): Node {
    const tag = parsed?.tag && writtenTag(parsed.tag);
    if (this.yaml.isSeq(parsed)) {
      const items = parsed.items.map((item) => this.build(item, at, depth + 1));
      return { kind: "list", at, end: this.endOf(parsed), tag, items };
    }
    if (this.yaml.isMap(parsed)) {
      for (const { srcToken } of parsed.items) if (srcToken) this.checkColon(srcToken, parsed);
      const pairs = parsed.items.flatMap((pair) => this.pair(pair, at, depth + 1) ?? []);
      this.reading.checkKeys(pairs);
      return { kind: "map", at, end: this.endOf(parsed), tag, pairs };
    }
    const style = !parsed || parsed.type === "PLAIN" || parsed.type === undefined ? "plain" : "quoted";
    const whole = parsed ? this.textOf(parsed) : "";
    const reachesEnd = parsed?.type?.startsWith("BLOCK") && parsed.range[1] >= this.openEnd;
    const cutShort = reachesEnd && this.endsInText(whole);
    const text = cutShort ? whole.replace(/\n$/, "") : whole;
    return { kind: "scalar", at, end: this.endOf(parsed), tag, text, style };
  }

  /** Whether the last line of the file is a line of this block, and not only its indentation. */
  private endsInText(block: string): boolean {
    return /[^ ]/.test(this.text.slice(this.text.lastIndexOf("\n") + 1)) || /\n +\n$/.test(block);
  }

  /** The package folds an empty line after an escaped line break into a space, where YAML has a line break. */
  private textOf({ srcToken, source }: Yaml.Scalar.Parsed): string {
    if (srcToken?.type !== "double-quoted-scalar") return source;
    const spelledOut = srcToken.source.replace(/\\\r?\n((?:[ \t]*\r?\n)+)|\\[\s\S]/g, (whole, empty?: string) =>
      empty ? `${empty.replace(/[ \t]*\r?\n/g, "\\n")}\\\n` : whole,
    );
    if (spelledOut === srcToken.source) return source;
    return this.yaml.CST.resolveAsScalar({ ...srcToken, source: spelledOut }).value;
  }

  /** The package drops what follows a `? key` with no `:`, and takes a `:` at any indentation. */
  private checkColon({ start, key, sep, value }: Yaml.CST.CollectionItem, map: Yaml.YAMLMap.Parsed): void {
    const colon = sep?.find(({ type }) => type === "map-value-ind");
    const lineStart = colon ? this.text.lastIndexOf("\n", colon.offset) + 1 : 0;
    const question = start.find(({ type }) => type === "explicit-key-ind");
    const onOwnLine = colon && /^ *$/.test(this.text.slice(lineStart, colon.offset));
    const misplaced = onOwnLine ? (key || question) && colon.indent !== question?.indent && colon : !colon && value;
    if (!misplaced || map.flow) return;
    this.reading.refuse("this belongs to no key", misplaced.offset + this.shift, "check the indentation");
  }

  private endOf(parsed: Content): number {
    if (!parsed || (this.yaml.isCollection(parsed) && !parsed.flow)) return this.last;
    const block = this.yaml.isScalar(parsed) && parsed.type?.startsWith("BLOCK");
    let end = parsed.range[1];
    while (end > 0 && (block ? "\r\n" : " \t\r\n").includes(this.text.charAt(end - 1))) end--;
    this.last = end + this.shift;
    return this.last;
  }

  /** Only an output may have a key that is no scalar. Its pair is left out, as the tree is only checked. */
  private pair(
    pair: Yaml.Pair<Yaml.ParsedNode, Yaml.ParsedNode | null>,
    near: number,
    depth: number,
  ): Pair | undefined {
    const { reading } = this;
    const key = this.build(pair.key, near, depth);
    if (isBlank(key)) reading.refuse("this `:` has no key", key.at, 'an empty key is written `"":`');
    if (key.kind === "scalar") return { key, value: this.build(pair.value, key.at, depth) };
    const place = reading.locator.place(key.at);
    const braces = place.text?.includes("{{");
    if (reading.kind !== "output") {
      const hint = braces ? "this file is not a template: put `{{ }}` in quotes" : undefined;
      fail(`a ${key.kind} cannot be a key`, { place, hint });
    }
    reading.doubt(
      `YAML with ${braces ? "a left-over `{{ }}`" : `a ${key.kind} as a key`}, which most readers refuse`,
      key.at,
      "put it in quotes if it is text; if another tool renders this file, list it in the setting `validate.exclude`",
    );
    this.build(pair.value, key.at, depth);
    return undefined;
  }
}

function writtenTag(tag: string): string {
  if (tag.startsWith(STANDARD_TAG)) return `!!${tag.slice(STANDARD_TAG.length)}`;
  return tag.startsWith("!") ? tag : `!<${tag}>`;
}
