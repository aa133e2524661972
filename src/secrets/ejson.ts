import {
  bare,
  DEFAULT_RULES,
  type MapNode,
  placeholder,
  type ScalarNode,
  scalarValue,
  WordBoolean,
} from "../data/index.js";
import { fail, type Locator, Problems, type Source } from "../diagnostics/index.js";
import { ejsonKey } from "./keys.js";
import { openBox } from "./nacl-box.js";
import {
  childText,
  contentNode,
  discreet,
  keysOf,
  mapLeaves,
  parseMaps,
  type SecretFile,
  textNode,
  without,
} from "./tree.js";

const PUBLIC_KEY = "_public_key";
/** The version, the sender's public key, the nonce and the box. */
const BOXED = /^EJ\[1:([A-Za-z0-9+/]{43}=):([A-Za-z0-9+/]{32}):([A-Za-z0-9+/]{22,}={0,2})\]$/;

/** An EJSON file, written as JSON or as YAML. */
export function readEjson(source: Source, json: boolean): SecretFile {
  const locator = discreet(source);
  const documents = parseMaps(source.text, locator, json);
  const place = { file: source.name };
  const publicKey = childText(documents[0], PUBLIC_KEY) ?? "";
  if (!/^[0-9a-f]{64}$/i.test(publicKey)) {
    fail(`an EJSON file needs a \`${PUBLIC_KEY}\` of 64 hex digits`, { place, hint: "`ejson keygen` makes one" });
  }
  const roots = documents.map((document) => without(document, PUBLIC_KEY));
  return {
    sealed: roots.map((root) => ({ root: seal(root, locator), locator })),
    async open() {
      const decrypt = (leaf: ScalarNode): ScalarNode => {
        const parts = BOXED.exec(leaf.text)?.slice(1);
        if (!parts) return leaf;
        const [sender, nonce, box] = parts.map((part) => Buffer.from(part, "base64")) as [Buffer, Buffer, Buffer];
        const at = locator.place(leaf.at);
        const content =
          openBox(box, nonce, sender, ejsonKey(publicKey, place)) ??
          fail("the file's EJSON key does not open this", {
            place: at,
            hint: "it is damaged, or was made for another key",
          });
        return contentNode(content, leaf.at);
      };
      return roots.map((root) => ({ root: mapLeaves(root, decrypt), locator }));
    },
  };
}

/** EJSON encrypts all text but that whose nearest key starts with `_`, and no number or boolean. */
function seal(root: MapNode, locator: Locator): MapNode {
  const problems = new Problems();
  const sealed = mapLeaves(root, (leaf, steps) =>
    problems.attempt(() => {
      const key = keysOf(steps).at(-1) ?? "";
      if (BOXED.test(leaf.text)) return textNode(placeholder(key, leaf.text), leaf.at);
      if (key.startsWith("_") || leaf.text === "" || !isText(leaf, locator)) return leaf;
      const place = locator.place(leaf.at);
      if (leaf.text.startsWith("EJ[")) fail(`the ciphertext of \`${key}\` is damaged`, { place });
      return fail(`\`${key}\` is not encrypted`, {
        place,
        hint: "run `ejson encrypt` on the file, or start the key with `_` if it is no secret",
      });
    }),
  );
  problems.throwErrors();
  return sealed;
}

function isText(leaf: ScalarNode, locator: Locator): boolean {
  const value = scalarValue(leaf, DEFAULT_RULES, locator);
  return typeof bare(value) === "string" || value instanceof WordBoolean;
}
