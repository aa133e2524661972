import { fail } from "../diagnostics/index.js";
import type { Project } from "../project/index.js";
import { dashPrefixes } from "../values/index.js";
import { encryptFor, secretText } from "./age.js";

/** The recipients that the settings give by environment, or `undefined` if they give one list for all. */
export function recipientsByEnvironment({ settings }: Project): Map<string, string[]> | undefined {
  const setting = settings.secrets?.recipients;
  if (typeof setting !== "object" || Array.isArray(setting)) return undefined;
  return new Map(Object.entries(setting).map(([env, recipients]) => [env, [recipients].flat()]));
}

/** Every recipient in the settings. */
export function allRecipients(project: Project): string[] {
  const byEnvironment = recipientsByEnvironment(project);
  const shared = project.settings.secrets?.recipients as string | string[] | undefined;
  return [...new Set(byEnvironment ? [...byEnvironment.values()].flat() : [shared ?? []].flat())];
}

/** All who may read a value that these environments use. As with overrides, `prod` serves `prod-2` unless it has its own. */
export function recipientsOf(project: Project, environments: readonly string[]): string[] {
  const byEnvironment = recipientsByEnvironment(project);
  const nearest = (env: string): string[] =>
    dashPrefixes(env)
      .map((prefix) => byEnvironment?.get(prefix))
      .findLast((list) => list !== undefined) ?? [];
  const recipients = byEnvironment ? environments.flatMap(nearest) : allRecipients(project);
  if (recipients.length > 0) return [...new Set(recipients)];
  const whose = byEnvironment && environments.length > 0 ? ` for \`${environments.join("`, `")}\`` : "";
  return fail(`there is no recipient${whose}`, {
    hint: "give one with `-r`, or list them under `secrets.recipients` in the settings; `agc secret keygen` makes a key",
  });
}

/** A value for a values file: `!secret …`. */
export async function encryptSecret(secret: Uint8Array, recipients: readonly string[]): Promise<string> {
  if (recipients.length === 0) fail("there is no recipient");
  secretText(secret);
  return `!secret ${await encryptFor(recipients, secret)}`;
}
