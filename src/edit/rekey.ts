import { compile } from "../compile/index.js";
import { Problems } from "../diagnostics/index.js";
import { type Project, readConf } from "../project/index.js";
import {
  type Audience,
  planRekey,
  type RekeyOptions,
  recipientsByEnvironment,
  SealedSecrets,
} from "../secrets/index.js";
import { applyEdits, planText, spliced } from "./plan.js";

/** Encrypts the project's `!secret` values anew, in place. Gives the files that changed. */
export async function rekey(project: Project, options: RekeyOptions = {}): Promise<{ path: string; values: number }[]> {
  const plan = await planRekey(project, await audiencesOf(project), options);
  const edits = plan.map(({ path, values }) =>
    planText(project, path, spliced(project.sources.text(path).text, values)),
  );
  applyEdits(project, edits);
  return plan.map(({ path, values }) => ({ path, values: values.length }));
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
