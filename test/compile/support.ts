import { compile, errors, findConf, openProject } from "../../src/index.js";
import { project } from "../support/sandbox.js";

export const data = (body, header = "data: true") => `{#---\n${header}\n---#}\n${body}`;

/** A project of these files, opened in this process. */
export async function opened(files, env = "uat") {
  const found = await openProject({ root: project(files).root });
  return [found, findConf(found, env)];
}

export async function build(files, env, options) {
  const [found, conf] = await opened(files, env);
  return (await compile(found, [conf], options))[0];
}

/** The text of each output, but for `module.yaml`. */
export async function built(files, env, options) {
  const made = [...(await build(files, env, options)).files].filter(([path]) => !path.endsWith("/module.yaml"));
  return Object.fromEntries(made.map(([path, { bytes }]) => [path, Buffer.from(bytes).toString()]));
}

const shown = (diagnostics) => diagnostics.map((one) => errors.format(one)).join("\n");

/** The errors of a build that must fail, as they are printed. */
export function failure(files, env, options) {
  return build(files, env, options).then(
    () => Promise.reject(new Error("the build did not fail")),
    (error) => (error.diagnostics ? shown(error.diagnostics) : Promise.reject(error)),
  );
}

export async function warnings(files, env, options) {
  return shown((await build(files, env, options)).warnings);
}
