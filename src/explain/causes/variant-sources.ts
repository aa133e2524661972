import { dirname, resolve, sep } from "node:path";
import { decode } from "../../data/index.js";
import type { Source } from "../../diagnostics/index.js";
import type { SourceEdit } from "../../diff/causes.js";
import type { Project } from "../../project/index.js";
import { type SourceFile, Sources } from "../../project/sources.js";

/** The sources of a project with some edits undone. What is as it is today is read once, for all such projects. */
export class VariantSources extends Sources {
  private readonly decoded = new Map<string, Source>();
  private readonly own: Sources;
  private readonly undone: ReadonlyMap<string, SourceFile | undefined>;
  private readonly oldTargets: readonly (readonly [link: string, target: string])[];

  /** `links` are to point where they did. */
  constructor(
    { sources, options }: Project,
    private readonly today: Sources,
    links: readonly SourceEdit[],
  ) {
    super(sources.root, options.replaced);
    this.own = sources;
    this.undone = options.replaced ?? new Map();
    this.oldTargets = links.map(({ file, before }) => {
      const link = sources.absolute(file);
      return [link, resolve(dirname(link), ...before)];
    });
  }

  override absolute(path: string): string {
    const absolute = super.absolute(path);
    const found = this.oldTargets.find(([link]) => `${absolute}${sep}`.startsWith(link + sep));
    return found ? found[1] + absolute.slice(found[0].length) : absolute;
  }

  override follow(path: string): string {
    return this.oldTargets.length > 0 ? super.follow(path) : this.today.follow(path);
  }

  /** Only the bytes are shared. What is cached for a `Source` may rest on other files, and on the settings. */
  override text(path: string): Source {
    if (!this.isAsToday(path)) return super.text(path);
    const source = this.decoded.get(path) ?? decode(path, this.today.file(path).bytes);
    this.decoded.set(path, source);
    return source;
  }

  override isExecutable(path: string): boolean {
    return super.isExecutable(path) || (this.isAsToday(path) && this.today.isExecutable(path));
  }

  override allow(name: string): string {
    return this.own.allow(name);
  }

  override mayRead(path: string): boolean {
    return this.own.mayRead(path);
  }

  /** A file outside the root is read only by the project whose settings allow it. */
  private isAsToday(path: string): boolean {
    const real = this.follow(path);
    return real.startsWith(this.root + sep) && real === this.today.follow(path) && !this.undone.has(real);
  }
}
