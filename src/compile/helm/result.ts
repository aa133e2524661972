import { type Node, parseForeignYaml } from "../../data/index.js";
import { fail, type Note, type Place, Problems, type Warn } from "../../diagnostics/index.js";
import type { Draft } from "../../values/index.js";
import { foreignDrafts } from "../data/foreign.js";
import type { ChartContents } from "./chart.js";
import { ChartLines } from "./chart-lines.js";
import type { HelmRequest } from "./request.js";
import { withDerivedPlaceholders } from "./secrets.js";
import type { Outcome } from "./side-by-side.js";

/** The documents of a chart, and those of a second run if that printed anything else. */
export interface ChartDocuments {
  readonly first: readonly Draft[];
  readonly again: readonly Draft[] | undefined;
}

/** What helm made of one request. */
export class HelmResult {
  private read: ChartDocuments | undefined;

  constructor(
    private readonly request: HelmRequest,
    private readonly contents: ChartContents,
    private readonly runs: { readonly first: Outcome; readonly again: Outcome; readonly probe: Outcome | undefined },
  ) {}

  /** helm's errors and warnings are put at `place`, the header's line. */
  documents(place: Place, warn: Warn): ChartDocuments {
    const { first, again } = this.runs;
    const failed = [first, again].find((run) => run.failed);
    const { stderr } = failed ?? first;
    const errorAt = failed ? Math.max(stderr.search(/^Error: /m), 0) : stderr.length;
    for (const message of messagesIn(stderr.slice(0, errorAt))) warn(`helm warns: ${message}`, { place });
    if (failed) this.refuse(messagesIn(stderr.slice(errorAt)), place);
    const schema = this.contents.remoteSchema;
    if (schema) {
      warn("the chart's schema refers to others that helm would download, so the values are not checked against it", {
        place,
        notes: [{ message: "the schema is", place: { file: schema.name } }],
        hint: "copy what it refers to into the schema, or delete the schema",
      });
    }
    this.read ??= { first: this.parse(first), again: again.stdout === first.stdout ? undefined : this.parse(again) };
    return this.read;
  }

  private parse({ stdout }: Outcome): Draft[] {
    const { probe } = this.runs;
    const lines = new ChartLines(stdout, this.contents, this.request.values);
    const roots = parseForeignYaml(stdout, lines);
    const probed: Node[] | undefined =
      probe?.failed === false ? new Problems().attempt(() => parseForeignYaml(probe.stdout, lines)) : undefined;
    return foreignDrafts(probed ? withDerivedPlaceholders(roots, probed, this.request.values) : roots, lines);
  }

  private refuse(messages: readonly string[], place: Place): never {
    const { path } = this.request.chart;
    const all = messages.join("\n");
    const missing = /missing in charts\/ directory: (.*)/.exec(all)?.[1];
    if (missing !== undefined) {
      fail(`the chart \`${path}\` lacks what it depends on: ${missing}`, {
        place,
        hint: `agc fetches nothing: run \`helm dependency build ${path}\`, and commit the chart's \`charts\` folder`,
      });
    }
    const [first, ...more] = messages;
    return fail(`helm fails on the chart \`${path}\`: ${first}`, {
      place,
      notes: [...more.map((message) => ({ message })), ...this.lineNamedIn(all)],
    });
  }

  /** The last is the innermost. */
  private lineNamedIn(text: string): Note[] {
    const [, name = "", line] = [...text.matchAll(/([\w.-]+\/[\w./-]+):(\d+)/g)].at(-1) ?? [];
    const source = this.contents.named(name);
    const before = source?.text.split("\n", Number(line) - 1).reduce((length, one) => length + one.length + 1, 0);
    return source ? [{ message: "in the chart at", place: source.place(before ?? 0) }] : [];
  }
}

/** What helm said, a line each, without the times and levels of its log. */
function messagesIn(stderr: string): string[] {
  return stderr
    .split("\n")
    .filter((line) => !line.includes("level=ERROR"))
    .map((line) => line.replace(/^.*\blevel=\w+ msg="((?:[^"\\]|\\.)*)"/, "$1").replace(/\\(["\\])/g, "$1"))
    .map((line) => line.replace(/^(?:[\d/]+ [\d:]+ )?(?:\w+\.go:\d+: )?(?:(?:error|warning): )?/i, "").trim())
    .filter((line) => line !== "" && !line.startsWith("Use --debug"));
}
