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
    this.left = all.filter(({ place }) => !isKept(project, place));
  }

  add(build: CheckedBuild): void {
    this.left = this.left.filter((check) => check.matches(build).length === 0);
  }

  get findings(): Finding[] {
    return this.left.map(({ name, place }) => ({ id: "unused-check", message: `${name} matches no output`, place }));
  }
}

/** As for a value: by a comment in the check, on a key that it is under, or on a line of its own above it. */
function isKept({ sources }: Project, { file, line }: Place): boolean {
  if (line === undefined) return false;
  const lines = sources.text(file).text.split("\n");
  // A list's items may stand at the indentation of its key.
  const depthOf = (text: string): number => text.search(/\S/) + (/^\s*- /.test(text) ? 0.5 : 0);
  const [own = "", ...below] = lines.slice(line - 1).filter((text) => text.trim() !== "");
  const end = below.findIndex((text) => depthOf(text) <= depthOf(own));
  const related = [own, ...below.slice(0, end >>> 0)];
  let depth = depthOf(own);
  for (const text of lines.slice(0, line - 1).reverse()) {
    const isComment = /^\s*(?:#|\/\/|$)/.test(text);
    if (isComment ? depthOf(text) <= depth : depthOf(text) < depth) related.push(text);
    if (!isComment) depth = Math.min(depth, depthOf(text));
  }
  return related.some((text) => KEEP.test(text));
}
