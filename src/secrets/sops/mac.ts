import { createHash } from "node:crypto";
import type { Node, ScalarNode } from "../../data/index.js";
import { childText, isNull } from "../tree.js";
import { decrypt, parseEncrypted } from "./cipher.js";

/** The SHA-512 of a file's values in their order, each as Go prints it. Comments and nulls do not count. */
export class Mac {
  private readonly hash = createHash("sha512");
  private readonly onlyEncrypted: boolean;

  constructor(private readonly metadata: Node) {
    this.onlyEncrypted = childText(metadata, "mac_only_encrypted")?.toLowerCase() === "true";
    if (this.onlyEncrypted) this.hash.update(createHash("sha256").update("sops").digest());
  }

  add(leaf: ScalarNode | Buffer, wasEncrypted: boolean): void {
    if (Buffer.isBuffer(leaf)) this.hash.update(leaf);
    else if ((wasEncrypted || !this.onlyEncrypted) && !isNull(leaf)) this.hash.update(asGoPrints(leaf));
  }

  /** The file's own MAC is encrypted too, in the context of the time of its last change. */
  matches(key: Buffer): boolean {
    const stored = parseEncrypted(childText(this.metadata, "mac") ?? "");
    const wanted = stored && decrypt(stored, key, childText(this.metadata, "lastmodified") ?? "");
    return wanted?.toString() === this.hash.digest("hex").toUpperCase();
  }
}

function asGoPrints({ style, text, tag }: ScalarNode): string {
  if (style === "quoted" || tag === "!!str") return text;
  if (/^(?:true|True|TRUE)$/.test(text)) return "True";
  if (/^(?:false|False|FALSE)$/.test(text)) return "False";
  if (/^[-+]?\.inf$/i.test(text)) return text.startsWith("-") ? "-Inf" : "+Inf";
  if (/^\.nan$/i.test(text)) return "NaN";
  const isFloat = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i.test(text) && /[.e]/i.test(text);
  return isFloat && Number.isFinite(Number(text)) ? withoutExponent(Number(text)) : text;
}

/** The shortest digits that give this number back, written out in full. */
function withoutExponent(number: number): string {
  const [, sign, first, rest = "", exponent] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(String(number)) ?? [];
  if (exponent === undefined) return String(number);
  const power = Number(exponent);
  return power > 0 ? `${sign}${first}${rest.padEnd(power, "0")}` : `${sign}0.${"0".repeat(-power - 1)}${first}${rest}`;
}
