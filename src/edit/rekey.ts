import { compile } from "../compile/index.js";
import { Problems } from "../diagnostics/index.js";
import { type Project, readConf } from "../project/index.js";
import {
  type Audience,
  planRekey,
  type Rekeyed,
  type RekeyOptions,
  recipientsByEnvironment,
  SealedSecrets,
} from "../secrets/index.js";
import { replaceFile } from "../store/replace-file.js";

/** Encrypts the project's `!secret` values anew, in place. Gives the files that changed. */
export async function rekey(project: Project, options: RekeyOptions = {}): Promise<Pick<Rekeyed, "path" | "values">[]> {
  const plan = await planRekey(project, await audiencesOf(project), options);
  const write = (path: string, bytes: Uint8Array): void => replaceFile(project.sources.absolute(path), bytes);
  const written: Rekeyed[] = [];
  try {
    for (const file of plan) {
      write(file.path, file.after);
      written.push(file);
    }
  } catch (error) {
    // A file that cannot be put back is still whole, and opens with the new keys.
    for (const { path, before } of written) new Problems().attempt(() => write(path, before));
    throw error;
  }
  for (const { path } of plan) project.sources.forget(path);
  return plan.map(({ path, values }) => ({ path, values }));
}

async function audiencesOf(project: Project): Promise<Audience[]> {
  const audiences: Audience[] = [];
  for (const file of project.confFiles) {
    const conf = readConf(project, file);
    const secrets = new SealedSecrets(project);
    const builds = await new Problems().attemptAsync(() => compile(project, [conf], { secrets }));
    audiences.push({ env: conf.env, conf: file, uses: builds && secrets.values });
  }
  const named = [...(project.settings.environments ?? []), ...(recipientsByEnvironment(project)?.keys() ?? [])];
  return [...audiences, ...named.map((env) => ({ env }))];
}
