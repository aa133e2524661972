import { posix } from "node:path";
import { DATA_EXTENSIONS } from "../data/index.js";
import { fail, type Place, Problems, placing, type Source } from "../diagnostics/index.js";
import { isOutputFolder, marksRoot, type Project, realPath } from "../project/index.js";
import { encryptFor } from "./age.js";
import { ageValue, unquoted } from "./age-value.js";
import { type Audience, environmentsOf } from "./audience.js";
import { Keyring } from "./keyring.js";
import { allRecipients, recipientsByEnvironment, recipientsOf } from "./recipients.js";
import { ciphertextOf, refolded, type Written, writtenSecrets } from "./written.js";

export interface RekeyOptions {
  /** Instead of those in the settings. */
  readonly recipients?: readonly string[] | undefined;
  /** Only the values that this environment uses, or one of these. */
  readonly env?: string | readonly string[] | undefined;
}

/** The values of a file, encrypted again. */
export interface Rekeyed {
  /** From the root. */
  readonly path: string;
  readonly values: readonly { readonly at: number; readonly end: number; readonly text: string }[];
}

/** Decrypts and encrypts every `!secret` value in memory. It writes nothing. */
export async function planRekey(
  project: Project,
  audiences: readonly Audience[],
  options: RekeyOptions,
): Promise<Rekeyed[]> {
  const used = new Map(audiences.flatMap(({ uses }) => [...(uses ?? [])]));
  const files = candidates(project, [...used.values()]).map((source) => writtenSecrets(source));
  refuseUnwritten(used, files.flat());
  const keyring = new Keyring(() => allRecipients(project));
  const problems = new Problems();
  const only = options.env === undefined ? undefined : [options.env].flat();
  const renew = async (written: Written): Promise<string | undefined> => {
    const place = unquoted(written.source.place(written.at));
    const environments = (): string[] => environmentsOf(project, written, audiences);
    if (only && !placing(() => place, environments).some((env) => only.includes(env))) return undefined;
    const recipients = options.recipients?.length
      ? options.recipients
      : placing(
          () => place,
          () => recipientsOf(project, recipientsByEnvironment(project) ? environments() : []),
        );
    return encryptFor(
      recipients,
      await keyring.open(
        ageValue(ciphertextOf(written), () => place),
        place,
      ),
    );
  };
  const plan: Rekeyed[] = [];
  for (const values of files) {
    const renewed = new Map<Written, string>();
    for (const written of values) {
      const base64 = await problems.attemptAsync(() => renew(written));
      if (base64 !== undefined) renewed.set(written, base64);
    }
    if (values[0] && renewed.size > 0) plan.push(rewritten(values[0].source, renewed));
  }
  problems.throwErrors();
  return plan;
}

function rewritten({ name }: Source, renewed: ReadonlyMap<Written, string>): Rekeyed {
  const values = Array.from(renewed, ([written, base64]) => {
    return { at: written.at, end: written.at + written.text.length, text: refolded(written, base64) };
  });
  return { path: name, values };
}

/** A value that stayed behind would be lost with the old key. */
function refuseUnwritten(used: ReadonlyMap<string, () => Place>, written: readonly Written[]): void {
  const found = new Set(written.map(ciphertextOf));
  for (const [ciphertext, place] of used) {
    if (found.has(ciphertext)) continue;
    fail("this value cannot be encrypted again, as it is not written out after its `!secret`", {
      place: unquoted(place()),
      hint: "write its base64 there, with no expression or escape in it",
    });
  }
}

/** The files that may hold a value, each once: those in which a compile met one, and every data file. */
function candidates(project: Project, used: readonly (() => Place)[]): Source[] {
  const { sources } = project;
  const paths = [...used.map((place) => place().file), ...dataFiles(project, ".")];
  const byRealPath = new Map(paths.map((path) => [realPath(sources.absolute(path)), path]));
  // A file that cannot be read as text is one that no compile reads values from.
  const ignored = new Problems();
  return [...byRealPath.values()].flatMap((path) => ignored.attempt(() => sources.text(path)) ?? []);
}

function dataFiles(project: Project, folder: string): string[] {
  const { sources } = project;
  return [...sources.list(folder)].flatMap(([name, kind]) => {
    const path = posix.join(folder, name);
    if (kind === "file") return DATA_EXTENSIONS.includes(posix.extname(name)) ? [path] : [];
    const isLink = realPath(sources.absolute(path)) !== sources.absolute(path);
    if (isLink || /^\.|^(?:node_modules|_revealed)$/.test(name) || isOutputFolder(project, path)) return [];
    const isAnotherProject = [...sources.list(path).keys()].some(marksRoot);
    return isAnotherProject ? [] : dataFiles(project, path);
  });
}
