import type { CheckedBuild } from "../../compile/checks/checked-build.js";
import type { OutputChecks } from "../../compile/checks/output-checks.js";
import { validatePlace } from "../../compile/checks/setting-place.js";
import type { Place } from "../../diagnostics/index.js";
import { groupsOf } from "../../diff/group.js";
import type { Project } from "../../project/index.js";
import type { Rule } from "../../validate/rules.js";
import { type Finding, KEEP } from "./finding.js";

interface Check {
  /** What is reported if it is never used. */
  readonly message: string;
  readonly place: Place;
  isUsed(build: CheckedBuild): boolean;
}

/** The schemas, rules and programs that have checked no output so far. */
export class UnusedChecks {
  private left: readonly Check[];

  constructor(project: Project, checks: OutputChecks) {
    const { schemas = {}, programs = [] } = checks.settings;
    const all: Check[] = [
      ...Object.entries(schemas).map(([glob, file]) => ({
        message: `the schema \`${file}\` matches no output`,
        place: validatePlace(project, ["schemas", glob]),
        isUsed: (build: CheckedBuild) => build.matching([glob]).length > 0,
      })),
      ...checks.rules.map((rule) => ({
        message: "this rule matches no output",
        place: rule.place,
        isUsed: (build: CheckedBuild) => checks.outputsFor(build, rule).length > 0,
      })),
      ...checks.rules.filter(needsWhenToHold).map((rule) => ({
        message: "this rule's `when` holds for no output",
        place: rule.place,
        isUsed: (build: CheckedBuild) => checks.applies(build, rule),
      })),
      ...programs.map(({ files, run }, index) => ({
        message: `the program \`${run[0]}\` matches no output`,
        place: validatePlace(project, ["programs", index]),
        isUsed: (build: CheckedBuild) => build.matching([files].flat()).length > 0,
      })),
    ];
    this.left = all.filter(({ place }) => !isKept(project, place));
  }

  add(build: CheckedBuild): void {
    this.left = this.left.filter((check) => !check.isUsed(build));
  }

  get findings(): Finding[] {
    // Of a rule that matches no output, no more need be said.
    return groupsOf(this.left, ({ place }) => place).map(([{ message, place }]) => ({
      id: "unused-check",
      message,
      place,
    }));
  }
}

/**
 * With `assert: false`, a `when` says what is forbidden, and is meant never to hold. One that reads a process
 * variable may hold on another day.
 */
function needsWhenToHold({ when, assert }: Rule): boolean {
  return when !== undefined && !when.text.includes("getenv") && assert.text.trim().toLowerCase() !== "false";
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
