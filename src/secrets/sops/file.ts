import { type MapNode, type Node, placeholder, type ScalarNode } from "../../data/index.js";
import { fail, type Locator, Problems, type Source } from "../../diagnostics/index.js";
import type { SecretTree } from "../../values/index.js";
import type { Keyring } from "../keyring.js";
import {
  child,
  childItems,
  childText,
  contentNode,
  discreet,
  isNull,
  keysOf,
  mapLeaves,
  parseMaps,
  type SecretFile,
  type Step,
  textNode,
  without,
} from "../tree.js";
import { decrypt, parseEncrypted } from "./cipher.js";
import { Mac } from "./mac.js";
import { openWithSops } from "./program.js";
import { encryptionRule } from "./rules.js";

const METADATA = "sops";
const TAMPERED = "the file was changed without `sops`: take it from git's history";

export class SopsFile implements SecretFile {
  readonly sealed: readonly SecretTree[];
  private readonly locator: Locator;
  private readonly metadata: Node;
  private readonly roots: readonly MapNode[];

  /** `path` is absolute. */
  constructor(
    private readonly source: Source,
    json: boolean,
    private readonly path: string,
  ) {
    this.locator = discreet(source);
    const documents = parseMaps(source.text, this.locator, json);
    const metadata = child(documents[0], METADATA);
    if (metadata?.kind !== "map") {
      const hint = `run \`sops --encrypt --in-place ${source.name}\``;
      fail("this file is not encrypted", { place: { file: source.name }, hint });
    }
    this.metadata = metadata;
    this.roots = documents.map((document) => without(document, METADATA));
    this.sealed = this.seal();
  }

  async open(keyring: Keyring): Promise<SecretTree[]> {
    const { name } = this.source;
    const { wrappedKeys, hasOtherKeys } = dataKeys(this.metadata);
    for (const { enc, recipient } of wrappedKeys) {
      const key = await keyring.tryOpen(Buffer.from(enc), { file: name }, recipient);
      if (key) return this.decrypt(key);
    }
    const trees =
      hasOtherKeys || keyring.needsSops || wrappedKeys.length === 0 ? openWithSops(this.path, name) : undefined;
    if (trees) return trees;
    if (wrappedKeys.length > 0) return keyring.refuse({ file: name });
    return fail("no age key alone opens this file, and the `sops` program is not installed", {
      place: { file: name },
      hint: "install it, or add an age recipient to the file",
    });
  }

  private seal(): SecretTree[] {
    const { locator } = this;
    const mustBeEncrypted = encryptionRule(this.metadata, this.source, this.roots);
    const problems = new Problems();
    const sealLeaf = (leaf: ScalarNode, steps: readonly Step[]): ScalarNode | undefined => {
      const key = keysOf(steps).at(-1) ?? "";
      const encrypted = parseEncrypted(leaf.text);
      // In a list, SOPS writes a comment as an item.
      if (encrypted?.type === "comment") return undefined;
      if (encrypted) return textNode(placeholder(key, leaf.text), leaf.at);
      if (leaf.text === "" || isNull(leaf) || !mustBeEncrypted(steps)) return leaf;
      const place = locator.place(leaf.at);
      if (leaf.text.startsWith("ENC[")) fail(`the ciphertext of \`${key}\` is damaged`, { place, hint: TAMPERED });
      return fail(`\`${key}\` is not encrypted`, { place, hint: "take it out, and add it again in `sops`'s editor" });
    };
    const roots = this.roots.map((root) => mapLeaves(root, (...leaf) => problems.attempt(() => sealLeaf(...leaf))));
    problems.throwErrors();
    return roots.map((root) => ({ root, locator }));
  }

  private decrypt(key: Buffer): SecretTree[] {
    const { locator } = this;
    const mac = new Mac(this.metadata);
    const decryptLeaf = (leaf: ScalarNode, steps: readonly Step[]): ScalarNode | undefined => {
      const encrypted = parseEncrypted(leaf.text);
      if (encrypted?.type === "comment") return undefined;
      if (!encrypted) {
        mac.add(leaf, false);
        return leaf;
      }
      const content =
        decrypt(encrypted, key, `${keysOf(steps).join(":")}:`) ??
        fail("this value is damaged, or was moved from another key", { place: locator.place(leaf.at), hint: TAMPERED });
      const opened = typed(content, encrypted.type, leaf.at);
      mac.add(opened.style === "binary" ? content : opened, true);
      return opened;
    };
    const trees = this.roots.map((root) => ({ root: mapLeaves(root, decryptLeaf), locator }));
    if (mac.matches(key)) return trees;
    return fail("the file's MAC does not match its values", { place: { file: this.source.name }, hint: TAMPERED });
  }
}

/** The data key, as it is wrapped for each age recipient. Split over several groups, it takes `sops` to join. */
function dataKeys(metadata: Node): { wrappedKeys: { enc: string; recipient?: string }[]; hasOtherKeys: boolean } {
  const [group = metadata, secondGroup] = childItems(metadata, "key_groups");
  const own = childItems(group, "age").filter((entry) =>
    /^age1(?:pq1)?[^1]+$/.test(childText(entry, "recipient") ?? ""),
  );
  const all = group.kind === "map" ? group.pairs.flatMap(({ key }) => childItems(group, key.text)) : [];
  return {
    wrappedKeys: secondGroup
      ? []
      : own.flatMap((entry) => {
          const enc = childText(entry, "enc");
          return enc === undefined ? [] : { enc, recipient: childText(entry, "recipient") };
        }),
    hasOtherKeys: all.length > own.length,
  };
}

function typed(content: Buffer, type: string, at: number): ScalarNode {
  const text = content.toString();
  const plain = (spelling: string): ScalarNode => ({ kind: "scalar", style: "plain", text: spelling, at });
  if (type === "bool") return plain(text.toLowerCase());
  if (type === "int" || type === "float") return plain(text.replace(/Inf|NaN/, (name) => `.${name.toLowerCase()}`));
  return contentNode(content, at);
}
