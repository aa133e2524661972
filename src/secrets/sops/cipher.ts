import { createDecipheriv } from "node:crypto";

const BASE64 = "([A-Za-z0-9+/]+={0,2})";
const TYPES = "(str|int|float|bool|bytes|time|comment)";
const ENCRYPTED = new RegExp(`^ENC\\[AES256_GCM,data:${BASE64},iv:${BASE64},tag:${BASE64},type:${TYPES}\\]$`);

/** One `ENC[…]` value of a SOPS file. */
export interface Encrypted {
  readonly data: string;
  readonly iv: string;
  readonly tag: string;
  readonly type: string;
}

export function parseEncrypted(text: string): Encrypted | undefined {
  const [whole, data = "", iv = "", tag = "", type = ""] = ENCRYPTED.exec(text) ?? [];
  return whole === undefined ? undefined : { data, iv, tag, type };
}

/** The content of a value, or `undefined` if it, or the `context` that it was encrypted in, has been changed. */
export function decrypt({ data, iv, tag }: Encrypted, key: Buffer, context: string): Buffer | undefined {
  try {
    const cipher = createDecipheriv("aes-256-gcm", key, Buffer.from(iv, "base64"), { authTagLength: 16 });
    cipher.setAAD(Buffer.from(context)).setAuthTag(Buffer.from(tag, "base64"));
    return Buffer.concat([cipher.update(data, "base64"), cipher.final()]);
  } catch {
    return undefined;
  }
}
