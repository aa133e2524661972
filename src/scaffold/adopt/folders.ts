import { basename, resolve } from "node:path";
import type { BuildFile, Files } from "../../compile/index.js";
import { fail } from "../../diagnostics/index.js";
import { isInside } from "../../project/index.js";
import { isFolder, readFolder } from "../../store/read-folder.js";

/** One environment's finished config. */
export interface Folder {
  readonly name: string;
  /** Its name as a suffix can say it. */
  readonly env: string;
  readonly path: string;
  readonly files: Files;
}

/** Reads each `FOLDER` or `NAME=FOLDER`. */
export function readFolders(given: readonly string[], out: string, cwd: string): Folder[] {
  const folders = given.map((text) => readOne(text, cwd));
  if (folders.length === 0) fail("there is no folder to adopt");
  for (const folder of folders) {
    const rival = folders.find(({ env }) => env.toLowerCase() === folder.env.toLowerCase());
    if (rival && rival !== folder) {
      fail(`\`${rival.path}\` and \`${folder.path}\` would both be the environment \`${folder.env}\``, {
        hint: `name each of them, as in \`prod=${folder.path}\``,
      });
    }
    if (isInside(out, resolve(cwd, folder.path)))
      fail(`the project cannot lie inside \`${folder.path}\`, which it adopts`);
  }
  return folders;
}

function readOne(text: string, cwd: string): Folder {
  const [, named, rest = text] = (isFolder(resolve(cwd, text)) ? undefined : /^([^=/]+)=(.+)$/s.exec(text)) ?? [];
  const absolute = resolve(cwd, rest);
  if (!isFolder(absolute)) fail(`there is no folder \`${rest}\``, { hint: "give one folder for each environment" });
  const name = named ?? basename(absolute);
  if (!/^\w(?:[\w .+-]*\w)?$/.test(name)) {
    fail(`\`${name}\` cannot be the name of an environment`, { hint: `give it another, as in \`prod=${rest}\`` });
  }
  const { files, others } = readFolder(absolute);
  const isConfig = (path: string): boolean => !/(?:^|\/)\.git(?:\/|$)/.test(path);
  const link = others.find(isConfig);
  if (link !== undefined) {
    fail(`\`${rest}/${link}\` is a link or a special file, which a build cannot hold`, {
      hint: "adopt a copy that has the file itself, such as `cp -rL` makes",
    });
  }
  const read = ([path, { bytes, executable }]: [string, BuildFile]): [string, BuildFile] => [
    path,
    { bytes, executable },
  ];
  const env = name.replace(/[^\w-]|(?<=-)-/g, "_");
  return { name, env, path: rest, files: new Map([...files].filter(([path]) => isConfig(path)).map(read)) };
}
