import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { decode } from "../data/index.js";
import { fail, type Place, Problems } from "../diagnostics/index.js";
import { isAgeFile } from "./age-value.js";

export const KEY_HINT = "name the key's file in `AGC_AGE_KEY_FILE`, or put the key itself in `AGC_AGE_KEY`";

const SSH_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY-----/;

/** One of the places where age keys may be. As in SOPS, one that fails does not keep the others from being tried. */
export interface KeySource {
  /** Its name in messages. A path from a variable is not shown, since a key in the wrong variable would be. */
  readonly origin: string;
  readonly identities: readonly string[];
  /** What is wrong with it, as words that follow its name. */
  readonly problem?: string | undefined;
  /** Whether it holds a key of a kind that only `sops` can use. */
  readonly needsSops?: boolean;
}

/** Where SOPS looks for age keys unasked. */
export function defaultKeyFile(): string {
  return join(configFolder(), "sops", "age", "keys.txt");
}

function configFolder(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  if (process.platform === "win32" && APPDATA) return APPDATA;
  return XDG_CONFIG_HOME || join(homedir(), process.platform === "darwin" ? "Library/Application Support" : ".config");
}

/** The keys in variables and files. */
export function storedKeys(): KeySource[] {
  const named = ["AGC_AGE_KEY_FILE", "AGC_AGE_KEY", "SOPS_AGE_KEY_FILE", "SOPS_AGE_KEY"].flatMap((variable) => {
    const value = process.env[variable];
    if (!value) return [];
    if (!variable.endsWith("_FILE")) return keysIn(`\`${variable}\``, Buffer.from(value));
    return keysIn(`the key file that \`${variable}\` names`, bytesOf(value));
  });
  const file = defaultKeyFile();
  return existsSync(file) ? [...named, keysIn(`\`${file}\``, bytesOf(file))] : named;
}

/** The keys that `SOPS_AGE_KEY_CMD` prints, if it is set. As in SOPS, it is told whose key is wanted. */
export function commandKeys(recipient: string | undefined): KeySource[] {
  const command = process.env.SOPS_AGE_KEY_CMD;
  if (!command) return [];
  const origin = "the command in `SOPS_AGE_KEY_CMD`";
  const { status, stdout } = spawnSync(command, {
    shell: true,
    env: { ...process.env, ...(recipient !== undefined && { SOPS_AGE_RECIPIENT: recipient }) },
    stdio: ["inherit", "pipe", "ignore"],
  });
  return [status === 0 ? keysIn(origin, stdout) : { origin, identities: [], problem: "failed" }];
}

/** The variables for the `sops` program, with agc's own keys under the names that it knows. */
export function sopsVariables(): NodeJS.ProcessEnv {
  const { AGC_AGE_KEY_FILE: file, AGC_AGE_KEY, SOPS_AGE_KEY, SOPS_AGE_KEY_FILE } = process.env;
  const text = (file && textOf(bytesOf(file))) || "";
  const slot = SSH_KEY.test(text) ? "SOPS_AGE_SSH_PRIVATE_KEY_FILE" : "SOPS_AGE_KEY_FILE";
  const isTaken = slot === "SOPS_AGE_KEY_FILE" && SOPS_AGE_KEY_FILE && text.includes("AGE-SECRET-KEY-");
  const keys = [SOPS_AGE_KEY, AGC_AGE_KEY, isTaken && text].filter(Boolean).join("\n");
  return { ...process.env, ...(file && !isTaken && { [slot]: file }), ...(keys && { SOPS_AGE_KEY: keys }) };
}

function keysIn(origin: string, bytes: Buffer | undefined): KeySource {
  if (bytes && isAgeFile(bytes.toString("latin1").trimStart())) {
    return { origin, identities: [], problem: "has a passphrase, and agc does not ask for one", needsSops: true };
  }
  const text = textOf(bytes)?.replace(/#.*/g, "");
  if (text === undefined) return { origin, identities: [], problem: "cannot be read" };
  const identities = text.match(/AGE-SECRET-KEY-\S+/g) ?? [];
  const other = SSH_KEY.test(text) ? "an SSH key" : text.includes("AGE-PLUGIN-") ? "an age plugin's key" : undefined;
  if (other) return { origin, identities, problem: `holds ${other}, and agc does not read those`, needsSops: true };
  return { origin, identities, problem: identities.length === 0 ? "holds no age key" : undefined };
}

function bytesOf(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

function textOf(bytes: Buffer | undefined): string | undefined {
  return bytes && new Problems().attempt(() => decode("", bytes).text);
}

/** EJSON keeps each private key in a file that is named for its public key. Both are 32 bytes in hex. */
export function ejsonKey(publicKey: string, place: Place): Buffer {
  const path = join(process.env.EJSON_KEYDIR || "/opt/ejson/keys", publicKey);
  if (!existsSync(path)) {
    fail(`there is no EJSON key \`${path}\``, { place, hint: "name the folder of your keys in `EJSON_KEYDIR`" });
  }
  const hex = textOf(bytesOf(path))?.trim() ?? fail(`\`${path}\` cannot be read`, { place });
  return /^[0-9a-f]{64}$/i.test(hex) ? Buffer.from(hex, "hex") : fail(`\`${path}\` holds no EJSON key`, { place });
}
