import { posix } from "node:path";
import { type Diagnostic, Problems } from "../diagnostics/index.js";
import { withConfsAt } from "../git/confs-at.js";
import { Repository } from "../git/repository.js";
import { type Choice, selector } from "../project/choice.js";
import { type Conf, type Project, readConf } from "../project/index.js";
import { buildsAt, readTrees } from "../store/committed.js";
import { readableConfs, scopeOf } from "../store/scope.js";
import { type Comparison, compareSides, NOTHING, type Side } from "./comparison.js";
import { type Deployment, TrackedFolders } from "./history-folders.js";
import { earlierSettings, movedFixedPath } from "./history-settings.js";

/**
 * Compares what each conf deploys with what it deployed at a commit. After those come the environments that were
 * removed since, and then the stored folders that have changed in other ways.
 */
export async function compareWithCommit(
  project: Project,
  ref: string,
  now: ReadonlyMap<Conf, Side>,
  choice: Choice | undefined,
): Promise<Comparison[]> {
  const repository = Repository.open(project.root);
  const commit = repository.resolve(ref);
  const confs = [...now.keys()];
  const scope = scopeOf(project, confs, choice);
  const settings = await earlierSettings(project, repository, commit);
  const files = [...confs.map(({ file }) => file), ...(settings?.confs ?? []).map(posix.normalize)];
  const { earlier, removed } = await withConfsAt(project, { repository, commit, ref }, files, (then) => {
    const { earlier, unmatched } = pairConfs(project, then, confs);
    return { earlier, removed: unmatched.filter((conf) => scope(conf.name) || isSelected(then, conf, choice)) };
  });

  const olds = [...confs.flatMap((conf) => earlier.get(conf.file) ?? []), ...removed];
  const committed = buildsAt(
    repository,
    project,
    commit,
    olds.map(({ inUse }) => inUse),
  );
  const contents = readTrees(
    repository,
    olds.map(({ inUse }) => committed.get(inUse)?.files ?? new Map()),
  );
  const sideThen = (conf: Conf | undefined): Side => {
    const build = conf && committed.get(conf.inUse);
    if (!build) return NOTHING;
    const files = contents[olds.indexOf(conf)] as Side["files"];
    const foreign = new Set([...files.keys()].filter((path) => build.manifest?.files.has(path) === false));
    return {
      name: build.id,
      origin: "git",
      ref,
      conf: conf.file,
      pinned: conf.pin !== undefined || undefined,
      files,
      foreign,
    };
  };

  const folders = new TrackedFolders(project, repository, commit, ref);
  const deployments = Array.from(now, ([conf, side]): Deployment => {
    return { conf, before: sideThen(earlier.get(conf.file)), after: folders.withForeign(conf, side) };
  });
  const [first, ...others] = [
    ...deployments.map(({ before, after }) => compareSides(before, after)),
    ...removed.map(sideThen).flatMap((side) => (side === NOTHING ? [] : compareSides(side, NOTHING))),
    ...folders.otherChanges(deployments, scope, new Set(removed.map(({ name }) => name))),
  ];
  if (!first) return [];
  const skipped = readableConfs(project).filter(
    ({ name, file, skip }) => skip && scope(name) && !confs.some((conf) => conf.file === file),
  );
  const warnings = [
    ...ancestryWarnings(repository, commit, ref),
    ...movedFixedPath(project, settings, ref),
    ...skipped.flatMap((conf) => skipWarnings(conf, earlier.get(conf.file))),
    ...first.warnings,
  ];
  return [{ ...first, warnings }, ...others];
}

/** An environment is known by its `name`, under which it is deployed, and among several of one name by its file. */
function pairConfs(project: Project, then: Project, chosen: readonly Conf[]) {
  const isChosen = (file: string): boolean => chosen.some((conf) => conf.file === file);
  const olds = then.confFiles.flatMap((file) =>
    isChosen(file) ? readConf(then, file) : (new Problems().attempt(() => readConf(then, file)) ?? []),
  );
  const confs = [...chosen, ...readableConfs(project).filter(({ file }) => !isChosen(file))];
  const unmatched = new Set(olds);
  const earlier = new Map<string, Conf>();
  for (const byFile of [true, false]) {
    for (const { name, file } of confs.filter((conf) => !earlier.has(conf.file))) {
      const old = [...unmatched].find((one) => one.name === name && (!byFile || one.file === file));
      if (old && unmatched.delete(old)) earlier.set(file, old);
    }
  }
  const isUnreadable = (file: string): boolean =>
    project.confFiles.includes(file) && !confs.some((conf) => conf.file === file);
  return { earlier, unmatched: [...unmatched].filter(({ file }) => !isUnreadable(file)) };
}

/** Where the old confs cannot tell, as when a label is new, an environment is shown rather than hidden. */
function isSelected(then: Project, conf: Conf, { select, shard }: Choice = {}): boolean {
  if (select === undefined || (shard && shard.index > 1)) return false;
  return new Problems().attempt(() => selector(then, select)(conf)) ?? true;
}

/** `_skip` must not take an environment out of a review unnoticed. */
function skipWarnings({ name, inUse }: Conf, old: Conf | undefined): Diagnostic[] {
  if (!old || (old.skip && old.inUse === inUse)) return [];
  const moved = old.inUse === inUse ? "" : `, but it goes from \`${old.inUse}\` to \`${inUse}\``;
  const message = `\`${name}\` ${old.skip ? "has" : "now has"} \`_skip\`, so it is not compared${moved}`;
  return [{ severity: "warning", message, hint: "name it with `-e` to compare it" }];
}

function ancestryWarnings(repository: Repository, commit: string, ref: string): Diagnostic[] {
  if (repository.mergeBase(commit) === commit) return [];
  const message = `\`${ref}\` is no ancestor of \`HEAD\`, so what only it has changed shows here as undone`;
  const deepen = repository.isShallow ? ", after `git fetch --unshallow`" : "";
  return [{ severity: "warning", message, hint: `\`--git ${ref}...\` compares with the merge base${deepen}` }];
}
