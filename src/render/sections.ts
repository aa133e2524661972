import { jsonKey } from "../data/index.js";
import { didYouMean, type Warn } from "../diagnostics/index.js";
import { dashPrefixes } from "../project/index.js";
import { asMap, type Draft, type DraftMap, lay, opened, placeOf } from "../values/index.js";

/**
 * A file with a `default:` map and a map named for the environment is those two, merged. If it has sections for other
 * environments only, it is `default:` alone.
 */
export function withSections(file: DraftMap, env: string | undefined, warn: Warn): Draft {
  const section = (name: string): DraftMap[] => {
    const draft = file.entries.get(name);
    const isMap =
      draft &&
      draft.kind !== "pending" &&
      (opened(draft).kind === "map" || (draft.kind === "leaf" && draft.value === null));
    return isMap ? [asMap(draft)] : [];
  };
  const [common] = section("default");
  if (env === undefined || !common) return file;
  const own = dashPrefixes(env)
    .filter((name) => name !== "default")
    .flatMap(section);
  if (own.length > 0 || env === "default") return own.reduce<Draft>(lay, common);

  const names = [...file.entries.keys()].map(jsonKey).filter((name) => name !== "default");
  const others = names.flatMap(section);
  const holdsOnlyMaps = others.length === names.length;
  const hint = didYouMean(env, names);
  if (hint) {
    const outcome = holdsOnlyMaps ? "it gives the values of `default`" : "it is read whole";
    warn(`this file has no section \`${env}\`, so ${outcome}`, { place: placeOf(file.origin), hint });
  }
  if (!holdsOnlyMaps) return file;
  // Maps that share no key with `default` may be ordinary values, so they stay.
  const overrules = ({ entries }: DraftMap): boolean => [...entries.keys()].some((key) => common.entries.has(key));
  return others.some(overrules) ? common : lay(common, file);
}
