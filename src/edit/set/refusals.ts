import { fail, type Place, shellWord } from "../../diagnostics/index.js";
import { type Conf, confName } from "../../project/index.js";
import { type Path, pathText } from "../../values/index.js";

/** A value that an edit would have left wrong. */
export interface Miss {
  readonly conf: Conf;
  readonly path: string;
  /** That of the override which was tried. */
  readonly suffix?: string | undefined;
}

/** Says why no edit gives an environment a value and changes nothing else. */
export function refuseMisses(
  served: Conf,
  path: Path,
  place: Place | undefined,
  misses: readonly Miss[],
  { others }: { readonly others: readonly Conf[] },
): never {
  const name = pathText(path);
  const reach = misses.find(({ conf, suffix }) => suffix !== undefined && others.includes(conf));
  if (reach?.conf.env === served.env) {
    fail(`no override can set \`${name}\` for \`${served.file}\` and not for \`${reach.conf.file}\``, {
      place,
      hint: `both have the environment \`${served.env}\`: choose both, or give one a label and use \`--select\``,
    });
  }
  if (reach?.conf.env.startsWith(`${served.env}-`)) {
    const { env, skip, file } = reach.conf;
    const both = skip ? `-e ${confName(served.file)} -e ${confName(file)}` : `--select ${served.env}`;
    fail(`an override of \`${name}\` for \`${served.env}\` would also reach \`${env}\``, {
      place,
      hint: `to change both, use \`${both}\`; to leave it out, \`--select ${shellWord(`${served.env}+!${env}`)}\``,
    });
  }
  const miss = misses.find((one) => one.path !== name && one.path !== path[0]) ?? reach;
  const reason = miss
    ? `without changing \`${miss.path}\` in \`${miss.conf.name}\``
    : `for \`${served.name}\` by a small edit`;
  return fail(`\`${name}\` cannot be set ${reason}`, { place, hint: "nothing was written; edit the file by hand" });
}
