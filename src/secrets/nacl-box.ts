import { hsalsa, xsalsa20poly1305 } from "@noble/ciphers/salsa.js";
import { x25519 } from "@noble/curves/ed25519.js";

/** NaCl's `crypto_box_open`. It gives `undefined` if the box is damaged or for another key. */
export function openBox(box: Buffer, nonce: Buffer, senderKey: Buffer, privateKey: Buffer): Uint8Array | undefined {
  try {
    return xsalsa20poly1305(boxKey(senderKey, privateKey), nonce).decrypt(box);
  } catch {
    return undefined;
  }
}

/** The key that two parties share: NaCl's `crypto_box_beforenm`. */
export function boxKey(publicKey: Uint8Array, privateKey: Uint8Array): Uint8Array {
  const words = (bytes: Uint8Array): Uint32Array => new Uint32Array(Uint8Array.from(bytes).buffer);
  const shared = x25519.getSharedSecret(privateKey, publicKey);
  const key = new Uint32Array(8);
  hsalsa(words(Buffer.from("expand 32-byte k")), words(shared), new Uint32Array(4), key);
  return new Uint8Array(key.buffer);
}
