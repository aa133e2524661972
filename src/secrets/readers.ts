import { placeholder, textsIn } from "../data/index.js";
import { fail, type Place, Problems, type Warn } from "../diagnostics/index.js";
import type { Project } from "../project/index.js";
import type { SecretReader, SecretTree } from "../values/index.js";
import { secretText } from "./age.js";
import { ageValue, unquoted } from "./age-value.js";
import { SecretFiles } from "./files.js";
import { Keyring } from "./keyring.js";
import { allRecipients } from "./recipients.js";
import type { SecretFile } from "./tree.js";

/** The real values of one environment. */
export interface OpenSecrets extends SecretReader {
  readonly texts: readonly string[];
}

/** Gives placeholders, so it needs no key. It notes what a compile asked for, which is all that `open` decrypts. */
export class SealedSecrets implements SecretReader {
  readonly placeholders = true;
  /** Where each `!secret` value stands, by its ciphertext. */
  readonly values = new Map<string, () => Place>();
  private readonly files: SecretFiles;
  private lastLayer: readonly SecretFile[] = [];

  constructor(private readonly project: Project) {
    this.files = new SecretFiles(project);
  }

  value(key: string, written: string, place: () => Place): string {
    const ciphertext = ageValue(written, place);
    this.values.set(ciphertext, place);
    return placeholder(key, ciphertext);
  }

  layer(env: string, warn: Warn, labels: readonly string[]): readonly SecretTree[] {
    this.lastLayer = this.files.of(env, warn, labels);
    return this.lastLayer.flatMap(({ sealed }) => sealed);
  }

  /** After a compile of one environment: the real values for it. */
  async open(): Promise<OpenSecrets> {
    const keyring = new Keyring(() => allRecipients(this.project));
    const problems = new Problems();
    const texts = new Map<string, string>();
    const trees: SecretTree[] = [];
    for (const [ciphertext, place] of this.values) {
      const at = unquoted(place());
      await problems.attemptAsync(async () =>
        texts.set(ciphertext, secretText(await keyring.open(ciphertext, at), at)),
      );
    }
    for (const file of this.lastLayer)
      await problems.attemptAsync(async () => trees.push(...(await file.open(keyring))));
    problems.throwErrors();
    return {
      placeholders: false,
      texts: [...texts.values(), ...trees.flatMap(({ root }) => textsIn(root))],
      layer: () => trees,
      value: (_key, written, place) =>
        texts.get(ageValue(written, place)) ?? fail("the build does not use this secret", { place: place() }),
    };
  }
}

export function placeholderSecrets(project: Project): SecretReader {
  return new SealedSecrets(project);
}
