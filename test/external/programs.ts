import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { REPO } from "../support/sandbox.js";

const FOLDER = join(REPO, "test/external/programs");

/** Holds helm, kubectl, pkl and cfn-guard, once `programs/install` has run. */
export const BIN = join(FOLDER, "bin");

/** Variables for a sandbox in which those programs are on the PATH. */
export const withPrograms = (box) => ({ PATH: `${BIN}:${box.env.PATH}` });

/** A package of `programs/package.json`, such as playwright-core, and the folder that it lies in. */
export const requireProgram = createRequire(join(FOLDER, "package.json"));
export const folderOfProgram = (name) => dirname(requireProgram.resolve(name));
