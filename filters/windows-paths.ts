import { tuple, type Value } from "../src/data/index.js";
import { type Native, native } from "../src/template/index.js";

/** A drive letter, or the server and share of a UNC path. */
const DRIVE = /^(?:[\\/]{2}(?:\?[\\/]UNC[\\/])?(?:[^\\/]*(?:[\\/][^\\/]*)?)|.:)?/isu;

export const WINDOWS_PATH_FILTERS: Record<string, Native> = {
  win_splitdrive: onPath((drive, folder, name) => tuple([drive, folder + name])),
  win_basename: onPath((_drive, _folder, name) => name),
  win_dirname: onPath((drive, folder) => drive + folder.replace(/(?<=[^\\/])[\\/]+$/, "")),
};

function onPath(pick: (drive: string, folder: string, name: string) => Value): Native {
  return native(["path"], (call, value: Value) => {
    const path = call.text(value);
    const drive = DRIVE.exec(path)?.[0] ?? "";
    const nameStart = Math.max(path.lastIndexOf("/") + 1, path.lastIndexOf("\\") + 1, drive.length);
    return pick(drive, path.slice(drive.length, nameStart), path.slice(nameStart));
  });
}
