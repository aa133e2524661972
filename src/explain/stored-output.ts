import { readFileSync, statSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { decode } from "../data/index.js";
import { fail, Problems, type Source } from "../diagnostics/index.js";
import { type Conf, isInside, type Project, readConf } from "../project/index.js";
import { realPath } from "../project/sources.js";

/** An output that was named as it lies on disk. */
export interface StoredOutput {
  /** The confs that build under that name, with the one that has that number first. */
  readonly confs: readonly Conf[];
  /** The environment's name. */
  readonly name: string;
  /** Inside the build. */
  readonly path: string;
  /** The text of one of its lines on disk, if there is such a file and line. */
  lineOnDisk(line: number): string | undefined;
}

/** What a path into a build, a retired one or the fixed path stands for. It is taken from the working folder or the root. */
export function storedOutput(project: Project, file: string): StoredOutput | undefined {
  const { buildsDir, retiredDir, currentDir, options, root } = project;
  for (const absolute of [resolve(options.cwd ?? ".", file), resolve(root, file)]) {
    for (const shelf of [buildsDir, retiredDir, currentDir ?? buildsDir]) {
      const real = isInside(absolute, shelf) ? absolute : (realPath(absolute) ?? absolute);
      if (!isInside(real, shelf)) continue;
      const [name = "", ...rest] = relative(shelf, real).split(sep);
      const number = shelf === currentDir ? undefined : rest.shift();
      if (rest.length === 0) fail(`\`${file}\` is no file of a build`);
      const lineOnDisk = (line: number): string | undefined => textOf(real)?.text.split(/\r\n?|\n/)[line - 1];
      return { confs: confsNamed(project, name, number), name, path: rest.join("/"), lineOnDisk };
    }
  }
  return undefined;
}

function confsNamed(project: Project, name: string, number: string | undefined): Conf[] {
  const confs = project.confFiles.flatMap((file) => new Problems().attempt(() => readConf(project, file)) ?? []);
  const named = confs.filter((conf) => conf.name === name);
  return [...named.filter((conf) => conf.number === number), ...named.filter((conf) => conf.number !== number)];
}

function textOf(path: string): Source | undefined {
  const isFile = realPath(path) !== undefined && statSync(path).isFile();
  return isFile ? new Problems().attempt(() => decode(path, readFileSync(path))) : undefined;
}
