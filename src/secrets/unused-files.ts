import { Problems, type Warn } from "../diagnostics/index.js";
import { CONF_FILE, type Project, type SourceFile } from "../project/index.js";

/** The names that encrypted files have. Others are not read, as a root may hold large files. */
const MAY_BE_ENCRYPTED = /\.(?:ya?ml|json|env|ini|toml|ejson|eya?ml|enc|sops|age)$|secret|^\.env/i;
const CIPHERTEXT = /ENC\[AES256_GCM,data:|\bEJ\[1:[A-Za-z0-9+/]{43}=:/;
/** Whole files of age, GnuPG and Ansible Vault. */
const SEALED_WHOLE = /^(?:age-encryption\.org\/|-----BEGIN (?:AGE ENCRYPTED FILE|PGP MESSAGE)-----|\$ANSIBLE_VAULT;)/;

/** Each environment asks again. */
const VERDICTS = new WeakMap<SourceFile, boolean>();

function isEncrypted(name: string, file: SourceFile): boolean {
  if (!VERDICTS.has(file)) {
    const text = Buffer.from(file.bytes).toString("latin1");
    VERDICTS.set(file, CIPHERTEXT.test(text) || (/secret/i.test(name) && SEALED_WHOLE.test(text)));
  }
  return VERDICTS.get(file) === true;
}

/** A file of secrets under a name that agc does not read would leave an environment with the shared secrets. */
export function warnOfUnusedFile({ sources }: Project, name: string, warn: Warn): void {
  if (!MAY_BE_ENCRYPTED.test(name) || CONF_FILE.test(name)) return;
  const file = new Problems().attempt(() => sources.file(name));
  if (!file || !isEncrypted(name, file)) return;
  warn("this file is encrypted, but `secrets` does not include it", {
    place: { file: name },
    hint:
      "agc reads `secrets.sops.yaml` and `secrets.ejson`, and for one environment `secrets@prod.sops.yaml` " +
      "(with no dot in the suffix); rename the file, or move it out of the root if it is for another tool",
  });
}
