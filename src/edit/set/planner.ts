import { posix } from "node:path";
import { isJsonFile, placeholdersIn, readJson, writeJson, writeYaml } from "../../data/index.js";
import { AgcError, fail, Problems, Source } from "../../diagnostics/index.js";
import type { Conf, Project } from "../../project/index.js";
import { type Assignment, type Cell, type Path, pathText } from "../../values/index.js";
import { editedProject, planText, type SourceEdit, type Splice, spliced } from "../plan.js";
import type { SourceEditor } from "../source-editor.js";
import { candidates } from "./candidates.js";
import { type Change, smallestChanges, withPart } from "./changes.js";
import { ProjectValues } from "./environment-values.js";
import { type Miss, refuseMisses } from "./refusals.js";
import { Sites } from "./sites.js";
import { assignedText, DELETE } from "./spelling.js";
import type { Audience } from "./suffixes.js";

/** Whom the changes are for, and who must not notice them. */
export interface Targets extends Pick<Audience, "others" | "select" | "named"> {
  readonly chosen: readonly Conf[];
  readonly force: boolean;
}

/** The sources after some edits, and the values that they give. */
interface State {
  readonly edits: ReadonlyMap<string, SourceEdit>;
  readonly project: Project;
  readonly values: ProjectValues;
}

/**
 * Finds the edits for some changes by trial. What is wanted is what `--set` gives the chosen environments, and what
 * the others have now. An edit is kept only if, resolved in memory, it comes nearer to that and misses it nowhere.
 */
export class SetPlanner {
  private state: State;

  private constructor(
    private readonly start: State,
    private readonly targets: Targets,
  ) {
    this.state = start;
  }

  static async open(project: Project, targets: Targets): Promise<SetPlanner> {
    return new SetPlanner({ edits: new Map(), project, values: await ProjectValues.open(project) }, targets);
  }

  get before(): ProjectValues {
    return this.start.values;
  }

  get after(): ProjectValues {
    return this.state.values;
  }

  async plan(changes: readonly Change[]): Promise<SourceEdit[]> {
    const { chosen } = this.targets;
    const cellsAt = (path: Path): (Cell | undefined)[] => chosen.map((conf) => this.before.of(conf).at(path));
    const steps = changes
      .flatMap((change) => smallestChanges(change, cellsAt(change.path)))
      .map((step) => this.fitted(step));
    // An expression may come to give its value once what it reads has been set.
    const sites = [new Sites(this.start.project, false), new Sites(this.start.project, true)];
    const waits = ({ path }: Change): boolean =>
      cellsAt(path).some((cell) => cell && sites[Number(path[0] === "conf")]?.isComputed(cell));
    for (const step of [...steps.filter((one) => !waits(one)), ...steps.filter(waits)]) await this.make(step);
    if (this.state !== this.start) await this.confirm(steps);
    return [...this.state.edits.values()];
  }

  /** JSON has fewer ways to write a scalar: there `0644` can only be text, and `yes` only `true`. */
  private fitted(change: Change): Change {
    const { path, value } = change;
    const isInJson = (conf: Conf): boolean => isJsonFile((this.before.of(conf).along(path).at(-1) as Cell).place.file);
    if (value === DELETE || !this.targets.chosen.some(isInJson)) return change;
    if (writeYaml(value).includes("!secret ")) fail("a JSON file cannot hold a `!secret` value");
    return { path, value: readJson(new Source("", writeJson(value)), this.start.project.rules) };
  }

  private async make(change: Change): Promise<void> {
    const layer = String(change.path[0]);
    const wanted = await ProjectValues.open(this.state.project, [assignmentOf(change)]);
    const lacks = (conf: Conf): boolean => {
      if (change.value === DELETE && !this.after.of(conf).at(change.path)) return false;
      return this.after.of(conf).differsFrom(wanted.of(conf), [layer]) !== undefined;
    };
    for (let left = this.targets.chosen.filter(lacks); left[0]; left = left.filter(lacks)) {
      refuseNewErrors(left[0], layer, this.after, wanted);
      this.state = await this.serveAny(left[0], left, change, wanted);
    }
  }

  /** An override for `prod` may tie with another key in `prod-2`, until `prod-2` has one that beats both. */
  private async serveAny(first: Conf, left: readonly Conf[], change: Change, wanted: ProjectValues): Promise<State> {
    let refusal: AgcError | undefined;
    for (const conf of [first, ...left.filter((one) => isBelow(one, first))]) {
      try {
        return await this.serve(conf, left, change, wanted);
      } catch (error) {
        if (!(error instanceof AgcError)) throw error;
        refusal ??= error;
      }
    }
    throw refusal;
  }

  /** The state in which one more environment, at least, has the value. */
  private async serve(conf: Conf, left: readonly Conf[], change: Change, wanted: ProjectValues): Promise<State> {
    const { project } = this.state;
    const sites = new Sites(project, change.path[0] === "conf");
    const misses: Miss[] = [];
    for (const form of this.formsOf(conf, change, sites)) {
      const originOf = (one: Conf): string => JSON.stringify(this.after.of(one).along(form.path).at(-1)?.place);
      const group: Audience["group"] = [
        conf,
        ...left.filter((one) => one !== conf && originOf(one) === originOf(conf)),
      ];
      const audience = { ...this.targets, project, group };
      for (const { editor, splices, suffix } of candidates(this.after.of(conf), sites, form, audience)) {
        const state = await this.edited(editor, splices);
        const layer = String(form.path[0]);
        // A file that is not the layer's own may be included in others.
        const isOwn =
          layer === "conf" || posix.dirname(editor.source.name) === layer || /^project\.\w+$/.test(editor.source.name);
        const miss = this.missOf(state, conf, isOwn ? [layer] : this.after.of(conf).layerNames, wanted);
        if (!miss) return state;
        misses.push({ ...miss, suffix });
      }
    }
    return refuseMisses(conf, change.path, this.after.of(conf).along(change.path).at(-1)?.place, misses, this.targets);
  }

  /** The change itself, and then the same as a change of each list round it, since no override reaches an item. */
  private *formsOf(conf: Conf, change: Change, sites: Sites): Generator<Change> {
    const values = this.after.of(conf);
    const { path, value } = change;
    const old = values.at(path);
    if (old) this.refuseLoss(old, change, sites);
    yield change;
    for (let length = path.length - 1; length > 1; length--) {
      const list = typeof path[length] === "number" ? values.at(path.slice(0, length)) : undefined;
      if (!list) continue;
      const whole = { path: path.slice(0, length), value: withPart(list.force(), path.slice(length), value) };
      this.refuseLoss(list, whole, sites);
      yield whole;
    }
  }

  private refuseLoss(old: Cell, { path, value }: Change, sites: Sites): void {
    if (this.targets.force) return;
    const hasSecret = placeholdersIn(new Problems().attempt(() => writeYaml(old.force())) ?? "").length > 0;
    const staysSecret = value !== DELETE && writeYaml(value).startsWith("!secret ");
    const what = sites.isComputed(old) ? "comes from an expression" : hasSecret && !staysSecret && "holds a secret";
    if (!what) return;
    fail(`\`${pathText(path)}\` ${what}`, { place: old.place, hint: "`--force` puts the value in its place" });
  }

  private async edited({ source }: SourceEditor, splices: readonly Splice[]): Promise<State> {
    const path = posix.normalize(source.name);
    const edits = new Map(this.state.edits).set(
      path,
      planText(this.start.project, path, spliced(source.text, splices)),
    );
    const project = editedProject(this.start.project, [...edits.values()]);
    return { edits, project, values: await ProjectValues.open(project) };
  }

  /** Where a trial goes wrong. Chosen environments but the one being served may also stay as they are, for now. */
  private missOf({ values }: State, served: Conf, layers: readonly string[], wanted: ProjectValues): Miss | undefined {
    const { chosen, others } = this.targets;
    // That an override reaches `prod-2` is the reason to give, even if it fails for `prod` too.
    for (const conf of [...others.filter((one) => isBelow(one, served)), served, ...chosen, ...others]) {
      const differs = (from: ProjectValues): string | undefined => values.of(conf).differsFrom(from.of(conf), layers);
      const path = others.includes(conf) ? differs(this.after) : differs(wanted);
      if (path !== undefined && (conf === served || differs(this.after) !== undefined)) return { conf, path };
    }
    return undefined;
  }

  /** Most edits were tried on one layer only. This is the whole plan against all that was asked for. */
  private async confirm(steps: readonly Change[]): Promise<void> {
    const { chosen, others } = this.targets;
    const wanted = await ProjectValues.open(this.start.project, steps.map(assignmentOf));
    for (const conf of [...chosen, ...others]) {
      const [expected, after] = [(chosen.includes(conf) ? wanted : this.before).of(conf), this.after.of(conf)];
      const path = after.differsFrom(expected);
      if (path !== undefined) refuseMisses(conf, steps[0]?.path ?? [], undefined, [{ conf, path }], this.targets);
      if (!chosen.includes(conf)) continue;
      const known = new Set(
        this.before
          .of(conf)
          .errors()
          .map(({ message }) => message),
      );
      const errors = after.errors().filter(({ message }) => !known.has(message));
      if (errors.length > 0) throw new AgcError(errors.map((one) => ({ ...one, environments: [conf.name] })));
    }
  }
}

function isBelow(conf: Conf, other: Conf): boolean {
  return conf.env.startsWith(`${other.env}-`);
}

function assignmentOf(change: Change): Assignment {
  return { text: `${pathText(change.path)}=${assignedText(change)}` };
}

/** A value that cannot be set even from the command line, or that breaks what reads it. */
function refuseNewErrors(conf: Conf, layer: string, now: ProjectValues, wanted: ProjectValues): void {
  const before = now.of(conf).snapshot(layer);
  for (const [path, leaf] of wanted.of(conf).snapshot(layer)) {
    if (leaf instanceof AgcError && !(before.get(path) instanceof AgcError)) throw leaf;
  }
}
