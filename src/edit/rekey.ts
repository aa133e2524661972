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
import { applyEdits } from "./plan.js";

/** Encrypts the project's `!secret` values anew, in place. Gives the files that changed. */
export async function rekey(project: Project, options: RekeyOptions = {}): Promise<Pick<Rekeyed, "path" | "values">[]> {
  const plan = await planRekey(project, await audiencesOf(project), options);
  applyEdits(project, plan);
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
