import { fail, type Place } from "../diagnostics/index.js";

export interface Claimant {
  readonly path: string;
  readonly source: string;
  readonly namedAt?: Place | undefined;
}

/** Who makes which path. Letter case is set aside, since a build must check out the same on macOS and Windows. */
export class Claims {
  private readonly files = new Map<string, Claimant>();
  private readonly folders = new Map<string, Claimant>();

  claim(claimant: Claimant): void {
    const key = keyOf(claimant.path);
    if (key.startsWith(".agc-"))
      fail(`\`${claimant.path}\` is agc's own name in a build`, { place: placeOfClaim(claimant) });
    const rival = this.files.get(key) ?? this.folders.get(key);
    if (rival) clash(claimant, rival);
    for (let end = key.lastIndexOf("/"); end > 0; end = key.lastIndexOf("/", end - 1)) {
      const folder = key.slice(0, end);
      const earlier = this.folders.get(folder);
      if (earlier && !sameFolder(earlier.path, claimant.path, folder)) clash(claimant, earlier);
      if (earlier) break;
      const file = this.files.get(folder);
      if (file) clash(claimant, file);
      this.folders.set(folder, claimant);
    }
    this.files.set(key, claimant);
  }

  has(path: string): boolean {
    return this.files.get(keyOf(path))?.path === path;
  }
}

function keyOf(path: string): string {
  return (/[^ -~]/.test(path) ? path.normalize() : path).toLowerCase();
}

/** Whether two paths spell alike the folder that both lie in. */
function sameFolder(a: string, b: string, folder: string): boolean {
  if (a.startsWith(folder) && b.startsWith(folder)) return true;
  const depth = folder.split("/").length;
  return a.split("/", depth).join("/") === b.split("/", depth).join("/");
}

function placeOfClaim({ namedAt, source }: Claimant): Place {
  return namedAt ?? { file: source };
}

function clash(second: Claimant, first: Claimant): never {
  const paths =
    first.path === second.path
      ? `both make \`${first.path}\``
      : `make \`${first.path}\` and \`${second.path}\`, which cannot both exist`;
  const makers =
    first.source === second.source ? `two uses of \`${first.source}\`` : `\`${first.source}\` and \`${second.source}\``;
  fail(`${makers} ${paths}`, {
    place: placeOfClaim(second),
    notes: first.namedAt ? [{ message: "the first is named at", place: first.namedAt }] : [],
    hint: first.path.endsWith("/module.yaml") ? "`writeModuleYaml: false` in the settings frees that name" : undefined,
  });
}
