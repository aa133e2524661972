// Keys, `!secret` values, and builds with their real secrets.

export { rekey } from "../edit/index.js";
export { type Revealed, type RevealOptions, reveal } from "../release/index.js";
export { createKey, encryptSecret as encrypt, recipientsByEnvironment, recipientsOf } from "../secrets/index.js";
