import type { Command } from "../command.js";
import { adopt } from "./adopt.js";
import { boilerplate } from "./boilerplate.js";
import { build } from "./build.js";
import { check } from "./check.js";
import { completion } from "./completion.js";
import { convert } from "./convert.js";
import { create } from "./create.js";
import { diff } from "./diff.js";
import { explain } from "./explain.js";
import { id } from "./id.js";
import { info } from "./info.js";
import { inspect } from "./inspect.js";
import { lint } from "./lint.js";
import { list } from "./list.js";
import { matrix } from "./matrix.js";
import { next } from "./next.js";
import { pin, rollback, unpin } from "./pin.js";
import { promote } from "./promote.js";
import { release } from "./release.js";
import { render } from "./render.js";
import { resolve } from "./resolve.js";
import { retire } from "./retire.js";
import { reveal } from "./reveal.js";
import { secret } from "./secret.js";
import { set } from "./set.js";
import { shell } from "./shell.js";
import { shortcut } from "./shortcut.js";
import { verify } from "./verify.js";
import { watch } from "./watch.js";
import { where } from "./where.js";

/** The built-in commands, under their headings in the help. */
export const GROUPS: Readonly<Record<string, readonly Command[]>> = {
  Build: [build, watch, id, where, next, retire, list],
  Release: [release, pin, unpin, rollback],
  Edit: [set, promote],
  Review: [diff, check, lint, matrix, verify, explain, inspect],
  Secrets: [secret, reveal],
  "Without a project": [render, resolve, convert],
  "Set up": [create, adopt, boilerplate, info, shortcut, completion, shell],
};
