export type { Audience } from "./audience.js";
export { createKey } from "./keygen.js";
export { placeholderSecrets, SealedSecrets } from "./readers.js";
export { encryptSecret, recipientsByEnvironment, recipientsOf } from "./recipients.js";
export { planRekey, type Rekeyed, type RekeyOptions } from "./rekey.js";
