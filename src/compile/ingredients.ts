import type { Job } from "./job.js";

/** The files and folders of a module that others are made from, and that give no output: values files, bases, charts. */
export class Ingredients {
  private readonly paths = new Set<string>();

  add(path: string): void {
    this.paths.add(path);
  }

  /** A base or chart of the template `user`. A `_vendor` folder goes whole: what is unused in it is no output either. */
  addBase(path: string, user: string): void {
    const taken = /^(?:.*?\/)?_vendor(?=\/)/.exec(path)?.[0] ?? path;
    if (!user.startsWith(`${taken}/`)) this.add(taken);
  }

  without(jobs: Job[]): Job[] {
    return this.paths.size === 0 ? jobs : jobs.filter((job) => !this.holds(job));
  }

  private holds({ source, template }: Job): boolean {
    for (let end = source.indexOf("/"); end > 0; end = source.indexOf("/", end + 1))
      if (this.paths.has(source.slice(0, end))) return true;
    return !template && this.paths.has(source);
  }
}
