import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import type { Files } from "../../compile/index.js";
import { AgcError, type Diagnostic, fail } from "../../diagnostics/index.js";
import { kindAt } from "../../store/disk.js";
import { writeFolder } from "../../store/index.js";
import { isFolder } from "../../store/read-folder.js";
import { checkPlan } from "./check.js";
import { readFolders } from "./folders.js";
import { type AdoptedFile, FORMS, type Form, planProject } from "./plan.js";

export interface AdoptOptions {
  /** The folder of the new project. It must be empty, or not be there. */
  readonly out: string;
  /** The name of its module. The default is `app`. */
  readonly module?: string | undefined;
  /** What the paths are relative to. */
  readonly cwd?: string | undefined;
}

/** A project that has been seen to give back each of the folders. Nothing is written yet. */
export interface Adoption {
  /** The absolute path that the project is for. */
  readonly out: string;
  readonly module: string;
  readonly environments: readonly { readonly name: string; readonly folder: string; readonly files: Files }[];
  /** The files of the project. */
  readonly files: Files;
  readonly adopted: readonly AdoptedFile[];
  readonly warnings: readonly Diagnostic[];
}

/** Plans a project for one folder of finished config for each environment, each given as `FOLDER` or `NAME=FOLDER`. */
export async function planAdoption(given: readonly string[], options: AdoptOptions): Promise<Adoption> {
  const { module = "app", cwd = "." } = options;
  if (!/^[A-Za-z\d][\w.-]*$/.test(module) || /^(?:conf|project|agc|filters|node_modules)$/.test(module)) {
    fail(`\`${module}\` cannot be the name of a module`);
  }
  const out = resolve(cwd, options.out);
  if (kindAt(out) !== undefined && (!isFolder(out) || readdirSync(out).some((name) => name !== ".git"))) {
    fail(`\`${options.out}\` exists, and is not an empty folder`, { hint: "name a new folder for the project" });
  }
  const folders = readFolders(given, out, cwd);
  const environments = folders.map(({ name, path, files }) => ({ name, folder: path, files }));

  // A file that does not come back, or only with a warning, is written in the next plainer form.
  const plainest = new Map<string, Form>();
  for (;;) {
    const plan = planProject(folders, module, plainest);
    const faults = await checkPlan(plan, folders, module);
    const faulty = new Set(faults.map(({ path }) => path));
    const again = plan.adopted.filter(({ path, form }) => faulty.has(path) && form !== "copy");
    for (const { path, form } of again) plainest.set(path, FORMS[FORMS.indexOf(form) + 1] as Form);
    if (again.length > 0) continue;
    const diagnostics = faults.map(({ diagnostic }) => diagnostic);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length > 0) throw new AgcError(errors);
    return { ...plan, out, module, environments, warnings: diagnostics };
  }
}

export function writeAdoption({ files, out }: Adoption): void {
  writeFolder(files, out);
}

export type { AdoptedFile };
