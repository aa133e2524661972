import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Build, compile } from "../../compile/index.js";
import { AgcError, type Diagnostic } from "../../diagnostics/index.js";
import { findConf, openProject } from "../../project/index.js";
import { writeFolder } from "../../store/index.js";
import { sameBytes, sameData } from "./contents.js";
import type { Folder } from "./folders.js";
import type { Plan } from "./plan.js";

/** What is wrong with a file of the folders. Without a path it is about the project as a whole. */
export interface Fault {
  readonly path: string | undefined;
  readonly diagnostic: Diagnostic;
}

/** Compiles the plan, and holds each environment's build against its folder. A warning is a fault too. */
export async function checkPlan(plan: Plan, folders: readonly Folder[], module: string): Promise<Fault[]> {
  const pathOf = new Map(plan.adopted.flatMap(({ path, sources }) => sources.map((source) => [source, path])));
  const faultOf = (diagnostic: Diagnostic): Fault => {
    const files = [diagnostic, ...(diagnostic.notes ?? [])].map(({ place }) => place?.file ?? "");
    return { path: files.map((file) => pathOf.get(file)).find((path) => path !== undefined), diagnostic };
  };
  const root = mkdtempSync(join(tmpdir(), "agc-adopt-"));
  try {
    writeFolder(plan.files, root);
    const project = await openProject({ root });
    const builds = await compile(
      project,
      folders.map(({ name }) => findConf(project, name)),
    );
    return folders.flatMap((folder, index) => {
      const build = builds[index] as Build;
      return [...build.warnings.map(faultOf), ...differences(plan, folder, build, module)];
    });
  } catch (error) {
    if (!(error instanceof AgcError)) throw error;
    return error.diagnostics.map(faultOf);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

function differences({ adopted }: Plan, folder: Folder, build: Build, module: string): Fault[] {
  const asData = new Set(adopted.filter(({ form }) => form === "data").map(({ path }) => path));
  const built = [...build.files.keys()].map((path) => path.slice(module.length + 1));
  return [...new Set([...folder.files.keys(), ...built])].flatMap((path) => {
    const [given, made] = [folder.files.get(path), build.files.get(`${module}/${path}`)];
    const isSame = given && made && given.executable === made.executable;
    if (isSame && (sameBytes(given, made) || (asData.has(path) && sameData(path, given, made)))) return [];
    return {
      path,
      diagnostic: { severity: "error", message: `the project would not give back \`${folder.path}/${path}\`` },
    };
  });
}
