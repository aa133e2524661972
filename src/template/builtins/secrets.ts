import { placeholder, placeholdersIn, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { type Native, type NativeBody, native } from "../callable.js";
import { textIn } from "./arguments.js";

/** A filter that picks, counts or moves items. Secrets in a list pass; but the items of a secret would disguise it. */
export function onItems(name: string, params: readonly string[], body: NativeBody): Native {
  return native(
    { params, keepsSecrets: true },
    (call, value: Value, ...rest: Value[]) => disguised(name, textIn(value) ?? "") ?? body(call, value, ...rest),
  );
}

/** If `text` holds a secret, the placeholder for what the filter `name` will make of the real one. */
export function disguised(name: string, text: string): string | undefined {
  const [secret] = placeholdersIn(text);
  return secret && placeholder(secret.key, `${name} ${text}`);
}

/** An order that a placeholder decided would not be that of the real values. */
export function refuseSecret(text: string): string {
  const secret = placeholdersIn(text)[0];
  return secret ? fail(`the secret \`${secret.key}\` cannot be compared`) : text;
}
