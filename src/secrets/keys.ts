import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { decode } from "../data/index.js";
import { fail, type Place } from "../diagnostics/index.js";

export const KEY_HINT = "name the key's file in `AGC_AGE_KEY_FILE`, or put the key itself in `AGC_AGE_KEY`";

/** Text that may hold age keys. `origin` names it in messages. */
interface KeyText {
  readonly origin: string;
  readonly text: string;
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

export function ageKeyTexts(): KeyText[] {
  const asItIs = (text: string): string => text;
  const readers = {
    AGC_AGE_KEY_FILE: readKeyFile,
    AGC_AGE_KEY: asItIs,
    SOPS_AGE_KEY_FILE: readKeyFile,
    SOPS_AGE_KEY: asItIs,
    SOPS_AGE_KEY_CMD: runKeyCommand,
  };
  const texts = Object.entries(readers).flatMap(([variable, read]) => {
    const [value, origin] = [process.env[variable], `\`${variable}\``];
    return value ? [{ origin, text: read(value, `the key file that ${origin} names`) }] : [];
  });
  const file = defaultKeyFile();
  return existsSync(file) ? [...texts, { origin: `\`${file}\``, text: readKeyFile(file, `\`${file}\``) }] : texts;
}

/** The path is not shown, since a key in the wrong variable would be. */
function readKeyFile(path: string, description: string): string {
  try {
    return decode("", readFileSync(path)).text;
  } catch {
    return fail(`${description} cannot be read`, { hint: "check that it is a text file, and that you may read it" });
  }
}

function runKeyCommand(command: string): string {
  const { status, stdout } = spawnSync(command, {
    shell: true,
    encoding: "utf8",
    stdio: ["inherit", "pipe", "ignore"],
  });
  return status === 0 ? stdout : fail("the command in `SOPS_AGE_KEY_CMD` failed");
}

/** EJSON keeps each private key in a file that is named for its public key. Both are 32 bytes in hex. */
export function ejsonKey(publicKey: string, place: Place): Buffer {
  const path = join(process.env.EJSON_KEYDIR || "/opt/ejson/keys", publicKey);
  if (!existsSync(path)) {
    fail(`there is no EJSON key \`${path}\``, { place, hint: "name the folder of your keys in `EJSON_KEYDIR`" });
  }
  const hex = readKeyFile(path, `\`${path}\``).trim();
  return /^[0-9a-f]{64}$/i.test(hex) ? Buffer.from(hex, "hex") : fail(`\`${path}\` holds no EJSON key`, { place });
}
