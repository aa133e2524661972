import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import type { Project } from "../../project/index.js";
import { type Chart, ChartContents } from "./chart.js";
import type { HelmRequest } from "./request.js";
import { HelmResult } from "./result.js";
import { withStandIns } from "./secrets.js";
import { AT_ONCE, type Command, type Outcome, runSideBySide } from "./side-by-side.js";

const RUNNERS = new WeakMap<Project, HelmRunner>();

/** Runs `helm template` for a project: equal requests once, and different ones side by side. */
export class HelmRunner {
  /** The requests that the compile will come to, in one module or in all. They are asked for only when helm must run. */
  upcoming: (module: string | undefined) => Iterable<HelmRequest> = () => [];
  private readonly modulesRun = new Set<string>();
  private readonly results = new Map<string, HelmResult>();
  private readonly contents = new Map<string, ChartContents>();

  private constructor(private readonly root: string) {}

  static of(project: Project): HelmRunner {
    const runner = RUNNERS.get(project) ?? new HelmRunner(project.root);
    RUNNERS.set(project, runner);
    return runner;
  }

  result(request: HelmRequest, module: string): HelmResult {
    const key = keyOf(request);
    if (!this.results.has(key)) {
      const batch = new Map([[key, request]]);
      // A rebuild skips most modules, so the others are looked at only once a second has needed helm too.
      for (const other of this.upcoming(this.modulesRun.add(module).size > 1 ? undefined : module)) {
        if (!this.results.has(keyOf(other))) batch.set(keyOf(other), other);
        if (batch.size === AT_ONCE) break;
      }
      const scratch = mkdtempSync(join(tmpdir(), "agc-helm-"));
      try {
        this.run([...batch.values()], scratch);
      } finally {
        rmSync(scratch, { recursive: true, force: true });
      }
    }
    return this.results.get(key) as HelmResult;
  }

  /**
   * Each request runs twice, to show what is random; and with secrets once more, with other text in their place, to
   * show what the chart makes of them.
   */
  private run(requests: readonly HelmRequest[], scratch: string): void {
    const copies = new Map<string, string>();
    const plans = requests.map((request) => {
      const { chart } = request;
      const copy = copies.get(chart.digest) ?? copyChart(chart, join(scratch, String(copies.size)));
      copies.set(chart.digest, copy);
      const contents = this.contents.get(chart.digest) ?? new ChartContents(chart);
      this.contents.set(chart.digest, contents);
      const first = commandOf(request, contents, copy, scratch);
      const input = withStandIns(request.values);
      const { readsClock } = contents;
      const again = { ...first, env: readsClock ? { ...first.env, TZ: zoneOfAnotherDay() } : first.env };
      return {
        request,
        contents,
        copy,
        readsClock,
        first,
        again,
        probe: input === first.input ? [] : [{ ...first, input }],
      };
    });
    const outcomes = new Map<Command, Outcome>();
    const runAll = (commands: readonly Command[]): void => {
      for (const [index, outcome] of runSideBySide(commands, this.root).entries())
        outcomes.set(commands[index] as Command, outcome);
    };
    runAll(plans.flatMap(({ first, again, probe, readsClock }) => [first, ...probe, ...(readsClock ? [] : [again])]));
    const later = plans.filter(({ readsClock }) => readsClock).map(({ again }) => again);
    if (later.length > 0) waitForNextSecond();
    runAll(later);

    for (const { request, contents, copy, first, again, probe } of plans) {
      const [one, two, three] = [first, again, ...probe].map((command) => {
        const outcome = outcomes.get(command) as Outcome;
        return { ...outcome, stderr: outcome.stderr.replaceAll(copy, request.chart.path) };
      }) as [Outcome, Outcome, Outcome?];
      this.results.set(keyOf(request), new HelmResult(request, contents, { first: one, again: two, probe: three }));
    }
  }
}

function keyOf({ chart, ...rest }: HelmRequest): string {
  return JSON.stringify([chart.digest, rest]);
}

/** helm reads a copy, so that it sees just what the project's sources hold: no editor's backup, no link that leads out. */
function copyChart({ path, files }: Chart, folder: string): string {
  const copy = join(folder, posix.basename(path));
  for (const [file, bytes] of files) {
    const target = join(copy, posix.relative(`/${path}`, `/${file}`));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, bytes);
  }
  return copy;
}

function commandOf(request: HelmRequest, contents: ChartContents, chart: string, scratch: string): Command {
  const { program, flags, values } = request;
  const release = request.release ?? contents.name ?? "release-name";
  const offline = contents.remoteSchema ? ["--skip-schema-validation"] : [];
  const home = join(scratch, "home");
  // The other variables stay: a version manager's `helm` needs them to find the real one, and no chart can read them.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(?:HELM_|KUBE)/.test(name));
  return {
    program,
    args: ["template", "--include-crds", "--skip-tests", "--values", "-", ...flags, ...offline, "--", release, chart],
    input: values,
    env: {
      ...Object.fromEntries(inherited),
      HELM_CACHE_HOME: home,
      HELM_CONFIG_HOME: home,
      HELM_DATA_HOME: home,
      KUBECONFIG: devNull,
      TZ: "UTC",
    },
  };
}

/** Where it is not the same day as in UTC now. With the next second, that shows nearly any use of the clock. */
function zoneOfAnotherDay(): string {
  return new Date().getUTCHours() < 11 ? "Etc/GMT+12" : "Etc/GMT-14";
}

function waitForNextSecond(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 - (Date.now() % 1000));
}
