// Keys, `!secret` values, and builds with their real secrets.

export { type Revealed, type RevealOptions, reveal } from "../review/index.js";
export { createKey, encryptSecret as encrypt, recipientsByEnvironment, recipientsOf } from "../secrets/index.js";
export { rekey } from "../store/index.js";
