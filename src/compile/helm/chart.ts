import { createHash } from "node:crypto";
import { posix } from "node:path";
import { fail, Source } from "../../diagnostics/index.js";
import type { Sources } from "../../project/index.js";
import { filesBelow } from "../paths.js";
import { unpack } from "./archive.js";

const ARCHIVE = /\.(?:tgz|tar\.gz)$/;
const MOST_NESTED = 10;
const DIGESTS = new WeakMap<Uint8Array, string>();

/** A chart as the project's sources have it: a folder, or one archive. */
export class Chart {
  /** By their paths in the project. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly digest: string;

  constructor(
    sources: Sources,
    readonly path: string,
  ) {
    const isFolder = sources.kind(path) === "folder";
    if (isFolder ? sources.kind(`${path}/Chart.yaml`) !== "file" : !ARCHIVE.test(path))
      fail(`\`${path}\` is no chart`, { hint: "a chart is a folder with a `Chart.yaml`, or a `.tgz`" });
    const paths = isFolder ? filesBelow(sources, path, (name) => name !== ".git") : [path];
    this.files = new Map(paths.map((file) => [file, sources.file(file).bytes]));
    const digests = Array.from(this.files, ([file, bytes]) => `${file}\0${digestOf(bytes)}`);
    this.digest = digestOf(Buffer.from(digests.join("\0")));
  }
}

function digestOf(bytes: Uint8Array): string {
  const digest = DIGESTS.get(bytes) ?? createHash("sha256").update(bytes).digest("hex");
  DIGESTS.set(bytes, digest);
  return digest;
}

/** The texts in a chart, with every archive opened. */
export class ChartContents {
  /** By their paths in the chart. */
  private readonly sources = new Map<string, Source>();

  constructor(readonly chart: Chart) {
    for (const [file, bytes] of chart.files) this.add(posix.relative(`/${chart.path}`, `/${file}`), file, bytes, 0);
  }

  /** The file that helm means by `web/templates/a.yaml`, whose first part is the chart's name. */
  named(name: string): Source | undefined {
    const path = name.slice(name.indexOf("/") + 1);
    const exact = this.sources.get(path) ?? this.sources.get(name);
    if (exact) return exact;
    // helm names a dependency by its alias.
    const unnamed = (one: string): string => one.replace(/\bcharts\/[^/]+/g, "charts");
    const [only, another] = [...this.sources].filter(([other]) => unnamed(other) === unnamed(path));
    return another ? undefined : only?.[1];
  }

  get name(): string | undefined {
    return /^name: *["']?([\w.-]+)/m.exec(this.sources.get("Chart.yaml")?.text ?? "")?.[1];
  }

  get readsClock(): boolean {
    return [...this.sources.values()].some(({ text }) => /\{\{[^{}]*(?<![.$\w])(?:now|ago)\b/.test(text));
  }

  /** A schema of values that refers to something outside itself, which helm would download. */
  get remoteSchema(): Source | undefined {
    return [...this.sources.values()].find(({ name, text }) => {
      if (posix.basename(name) !== "values.schema.json") return false;
      const links = (key: string): string[] =>
        Array.from(text.matchAll(new RegExp(`"\\$${key}"\\s*:\\s*"([^"#]+)`, "g")), ([, link]) => link as string);
      const own = new Set(links("id"));
      return links("(?:ref|dynamicRef|schema)").some((link) => !own.has(link) && !STANDARD_SCHEMA.test(link));
    });
  }

  private add(inChart: string, name: string, bytes: Uint8Array, depth: number): void {
    if (!ARCHIVE.test(name) || depth > MOST_NESTED) {
      this.sources.set(inChart, new Source(name, Buffer.from(bytes).toString()));
      return;
    }
    // An archive holds one folder, which is named for its chart.
    for (const [path, inner] of unpack(bytes)) {
      const below = path.slice(path.indexOf("/") + 1);
      const place = inChart === "" ? below : posix.join(posix.dirname(inChart), path);
      this.add(place, `${name}/${below}`, inner, depth + 1);
    }
  }
}

/** helm has these built in. */
const STANDARD_SCHEMA = /^https?:\/\/json-schema\.org\/(?:draft-0[467]\/|draft\/(?:2019-09|2020-12)\/)?schema$/;
