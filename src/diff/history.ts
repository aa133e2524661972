import { join } from "node:path";
import { AgcError } from "../diagnostics/index.js";
import type { Checkout } from "../git/repository.js";
import { CONF_FILE, type Conf, openProject, type Project, readConf } from "../project/index.js";
import { readFolder } from "../store/index.js";
import { NOTHING } from "./comparison.js";
import type { Found } from "./sides.js";

/** For each conf, the build that was current at the checkout's commit. The files last as long as the checkout. */
export async function buildsAt(
  checkout: Checkout,
  project: Project,
  confs: readonly Conf[],
  ref: string,
): Promise<Found[]> {
  // The old settings stay out: they may be code, and may import what the commit does not hold.
  checkout.extract((path) => CONF_FILE.test(path) || confs.some(({ file }) => file === path));
  const then = await openProject({ root: checkout.root, dialect: project.rules.dialect });
  const shelves = [project.buildsDir, project.retiredDir].map((shelf) => project.sources.pathOf(shelf));
  const ids = confs.map((conf) => confThen(then, conf, ref)?.id);
  const placesOf = (id?: string): string[] => (id === undefined ? [] : shelves.map((shelf) => `${shelf}/${id}/`));
  const places = ids.flatMap(placesOf);
  const committed = checkout.extract((path) => places.some((place) => path.startsWith(place)));
  return ids.map((id) => {
    const place = placesOf(id).find((one) => committed.some((path) => path.startsWith(one)));
    if (id === undefined || place === undefined) return NOTHING;
    return { name: id, origin: "git", ref, folder: readFolder(join(checkout.root, place)) };
  });
}

/** The conf of the same file or, if the file was renamed since, of the same name. */
function confThen(then: Project, conf: Conf, ref: string): Conf | undefined {
  try {
    if (then.sources.kind(conf.file) === "file") return readConf(then, conf.file);
    return then.confFiles.map((file) => readConf(then, file)).find(({ name }) => name === conf.name);
  } catch (error) {
    throw error instanceof AgcError
      ? error.map((one) => ({ ...one, message: `at \`${ref}\`: ${one.message}` }))
      : error;
  }
}
