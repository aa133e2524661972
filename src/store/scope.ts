import { Problems } from "../diagnostics/index.js";
import type { Choice } from "../project/choice.js";
import { type Conf, type Project, readConf } from "../project/index.js";

/** The project's confs, less those that cannot be read: a mistake in one must not stop work on another. */
export function readableConfs(project: Project): Conf[] {
  const ignored = new Problems();
  return project.confFiles.flatMap((file) => ignored.attempt(() => readConf(project, file)) ?? []);
}

/**
 * Whose stored folders a command answers for, by their name. Names that no environment has, as the conf is gone or has
 * `_skip`, fall to a command that takes the whole project, and to the first shard of one.
 */
export function scopeOf(project: Project, confs: readonly Conf[], choice?: Choice): (name: string) => boolean {
  const chosen = new Set(confs.map(({ name }) => name));
  const active = new Set(readableConfs(project).flatMap(({ name, skip }) => (skip ? [] : name)));
  const takesRest = choice
    ? choice.select === undefined && (choice.shard ? choice.shard.index === 1 : choice.all === true)
    : [...active].every((name) => chosen.has(name));
  return (name) => chosen.has(name) || (takesRest && !active.has(name));
}
