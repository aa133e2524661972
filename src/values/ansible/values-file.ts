import { posix } from "node:path";
import { PythonText, Unreadable } from "../../../filters/ansible/python-text.js";
import { type Node, parseDocuments, type ScalarNode, scalarValue, type Value, withTag } from "../../data/index.js";
import { AgcError, fail, type Locator, type Place, Source } from "../../diagnostics/index.js";
import { Lazy } from "../../template/index.js";
import { type Draft, type Origin, pending } from "../draft.js";
import { Document } from "../expressions/document.js";
import type { Names } from "../names.js";
import { isMergeTag } from "../overrides/tags.js";
import type { Resolver } from "../resolver.js";
import { Templar, valueTemplate } from "./templar.js";
import { Variable } from "./variable.js";

/** A scalar that says itself what its value is. */
export interface ReadyScalar extends ScalarNode {
  draft(origin: Origin): Draft;
}

const LAYER_FILE = /^(module|project)\.\w+$/;
const UNREADABLE: Record<string, string> = {
  "!vault": "agc does not decrypt Ansible's vault: use `!secret`, or give the value with `--set`",
  "!vault-encrypted": "agc does not decrypt Ansible's vault: use `!secret`, or give the value with `--set`",
  ...Object.fromEntries(
    ["binary", "set", "omap", "pairs", "timestamp"].map((tag) => [`!!${tag}`, "write it as plain YAML"]),
  ),
};

/** The parsed files, and the texts in them, for all environments. */
const PARSED = new WeakMap<Source, { roots: readonly Node[]; json: boolean }>();
const TEXTS = new WeakMap<ScalarNode, Source>();

/** A values file as Ansible reads it. In a layer's file, that layer's keys are plain names. */
export function readVariables(resolver: Resolver, source: Source, visible: Names, home: string): Document {
  const layer = LAYER_FILE.exec(posix.basename(source.name))?.[1];
  const own = layer === undefined ? undefined : visible.find(layer);
  const { roots, json } = parsed(resolver, source);
  const reader = new VariablesReader(resolver, source, own instanceof Lazy ? visible.with(own) : visible, home, json);
  return Document.of(
    roots.map((root) => reader.node(root, false)),
    source,
    resolver.rules,
  );
}

/** Ansible takes a file for JSON if it is that, whatever its name. */
function parsed({ rules }: Resolver, source: Source): { roots: readonly Node[]; json: boolean } {
  let known = PARSED.get(source);
  if (!known) {
    const json = isJson(source.text) || /\.jsonc?$/.test(source.name);
    try {
      known = { roots: parseDocuments(source.text, source, json, rules), json };
    } catch (error) {
      if (!(error instanceof AgcError)) throw error;
      const hint = "in this dialect a values file is YAML first: put a value that starts with `{{` or `{%` in quotes";
      throw error.map((one) => (/(?:^|[:-]\s)\s*\{[{%]/.test(one.place?.text ?? "") ? { ...one, hint } : one));
    }
    PARSED.set(source, known);
  }
  return known;
}

function isJson(text: string): boolean {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}

/** A text as a variable, which runs when it is read. */
export function variableDraft(
  resolver: Resolver,
  text: Source,
  names: Names,
  home: string,
  origin: Origin,
  tag?: string,
): Draft {
  const value = new Variable(valueTemplate(resolver, text, true), names, home, (file, onTrace) =>
    Templar.of(resolver, names, home).run(file, onTrace),
  );
  const expression = {
    names,
    get reads() {
      return value.reads;
    },
  };
  // An override that is merged into it needs its value, and so must wait for the rest of the layer.
  return pending(origin, () => ({ kind: "leaf", value: withTag(tag, value), origin: { ...origin, expression } }));
}

class VariablesReader {
  /** An alias is the very node that it names, and is converted once. */
  private readonly done = new Map<Node, Node>();

  constructor(
    private readonly resolver: Resolver,
    private readonly source: Source,
    private readonly names: Names,
    private readonly home: string,
    private readonly json: boolean,
  ) {}

  node(node: Node, unsafe: boolean): Node {
    const converted = (unsafe ? undefined : this.done.get(node)) ?? this.convert(node, unsafe);
    if (!unsafe) this.done.set(node, converted);
    return converted;
  }

  private convert(node: Node, unsafe: boolean): Node {
    const { tag = "" } = node;
    if (Object.hasOwn(UNREADABLE, tag)) return this.unreadable(node, tag);
    if (tag === "!!python/unicode") return this.convert({ ...node, tag: "!!str" }, unsafe);
    if (tag === "!unsafe") return this.convert({ ...node, tag: node.kind === "scalar" ? "!!str" : undefined }, true);
    if (node.kind === "list") return { ...node, items: node.items.map((item) => this.node(item, unsafe)) };
    if (node.kind === "scalar") return this.scalar(node, unsafe);
    return { ...node, pairs: node.pairs.map((pair) => ({ ...pair, value: this.node(pair.value, unsafe) })) };
  }

  private scalar(node: ScalarNode, unsafe: boolean): ScalarNode | ReadyScalar {
    const { resolver, source, names, home } = this;
    const { text, tag } = node;
    if (!unsafe && tag !== "!secret" && resolver.workspace.templates.isTemplated(text)) {
      if (!TEXTS.has(node)) TEXTS.set(node, new ScalarText(source, node));
      const template = TEXTS.get(node) as Source;
      // A merge tag is taken off the node before it is asked for its value.
      const kept = isMergeTag(tag) || tag === "!!str" ? undefined : tag;
      return { ...node, draft: (origin) => variableDraft(resolver, template, names, home, origin, kept) };
    }
    if (this.json || typeof scalarValue(node, resolver.rules, source) !== "string") return node;
    return ready(node, new PythonText(text, unsafe ? "AnsibleUnsafeText" : "AnsibleUnicode"));
  }

  private unreadable({ at }: Node, tag: string): ReadyScalar {
    const refuse = (): never =>
      fail(`a value under \`${tag}\` cannot be read`, { place: this.source.place(at), hint: UNREADABLE[tag] });
    return ready({ kind: "scalar", style: "quoted", text: "", at }, new Unreadable(tag, refuse));
  }
}

function ready(node: ScalarNode, value: Value): ReadyScalar {
  return { ...node, draft: (origin) => ({ kind: "leaf", origin, value }) };
}

/** The text of a scalar. A place in it is that of the same words in the file, if quoting or folding left them whole. */
export class ScalarText extends Source {
  constructor(
    private readonly file: Locator & { readonly name: string; readonly text?: string },
    private readonly node: Pick<ScalarNode, "text" | "at">,
  ) {
    super(file.name, node.text);
  }

  override place(offset: number): Place {
    const { file, node, text } = this;
    const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
    const line = /.*/.exec(text.slice(lineStart))?.[0] ?? "";
    const found = file.text?.slice(node.at, node.at + 4 * text.length).indexOf(line, lineStart) ?? -1;
    return file.place(found < 0 ? node.at : node.at + found + offset - lineStart);
  }
}
