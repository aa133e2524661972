import type { CheckedBuild } from "../../compile/checks/checked-build.js";
import type { OutputChecks } from "../../compile/checks/output-checks.js";
import { validatePlace } from "../../compile/checks/setting-place.js";
import type { Place } from "../../diagnostics/index.js";
import type { Project } from "../../project/index.js";
import { type Finding, KEEP } from "./finding.js";

interface Check {
  readonly name: string;
  readonly place: Place;
  matches(build: CheckedBuild): readonly string[];
}

/** The schemas, rules and programs that have matched no output so far. */
export class UnusedChecks {
  private left: readonly Check[];

  constructor(project: Project, checks: OutputChecks) {
    const { schemas = {}, programs = [] } = checks.settings;
    const all: Check[] = [
      ...Object.entries(schemas).map(([glob, file]) => ({
        name: `the schema \`${file}\``,
        place: validatePlace(project, ["schemas", glob]),
        matches: (build: CheckedBuild) => build.matching([glob]),
      })),
      ...checks.rules.map((rule) => ({
        name: "this rule",
        place: rule.place,
        matches: (build: CheckedBuild) => checks.outputsFor(build, rule),
      })),
      ...programs.map(({ files, run }, index) => ({
        name: `the program \`${run[0]}\``,
        place: validatePlace(project, ["programs", index]),
        matches: (build: CheckedBuild) => build.matching([files].flat()),
      })),
    ];
    this.left = all.filter(({ place }) => !KEEP.test(place.text ?? ""));
  }

  add(build: CheckedBuild): void {
    this.left = this.left.filter((check) => check.matches(build).length === 0);
  }

  get findings(): Finding[] {
    return this.left.map(({ name, place }) => ({ id: "unused-check", message: `${name} matches no output`, place }));
  }
}
