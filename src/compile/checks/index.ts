import type { EnvironmentCompiler } from "../environment-compiler.js";
import type { ProjectCompiler } from "../project-compiler.js";
import { MisspeltOverrides } from "./misspelt-overrides.js";
import { OutputChecks } from "./output-checks.js";

/** What is checked once all of an environment's modules are made. It keeps what it learns for the next environment. */
export class Checks {
  private readonly outputs: OutputChecks;
  private readonly overrides: MisspeltOverrides;

  constructor(private readonly compiler: ProjectCompiler) {
    this.outputs = new OutputChecks(compiler);
    this.overrides = new MisspeltOverrides(compiler, this.outputs);
  }

  /** Adds to the resolver's problems. It gives whether a warning rested on what all the modules read. */
  run(envCompiler: EnvironmentCompiler, withPrograms = false): boolean {
    const { secrets } = this.compiler.options;
    const restsOnAll = this.overrides.warn(envCompiler);
    // A program is given files on disk, where no real secret may go.
    if (this.compiler.hasChecks) this.outputs.run(envCompiler, withPrograms && secrets?.placeholders === true);
    return restsOnAll;
  }
}
