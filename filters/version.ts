import { compare, integer, isTrue, type Value } from "../src/data/index.js";
import { fail } from "../src/diagnostics/index.js";
import { asChoice, isGiven, isOn, type Maybe, native } from "../src/template/index.js";

/** For each operator, the signs of a comparison at which it holds. */
const OPERATORS: Record<string, readonly number[]> = {
  "==": [0],
  "=": [0],
  eq: [0],
  "!=": [-1, 1],
  "<>": [-1, 1],
  ne: [-1, 1],
  "<": [-1],
  lt: [-1],
  "<=": [-1, 0],
  le: [-1, 0],
  ">": [1],
  gt: [1],
  ">=": [0, 1],
  ge: [0, 1],
};

/** Each scheme turns a version into a list that sorts as the version does, or gives nothing if it is not one. */
const SCHEMES = { loose, strict, semver, semantic: semver, pep440 };

export const version = native(
  ["value", "version", "operator?", "strict?", "version_type?"],
  (call, left: Value, right: Value, operator: Value = "eq", isStrict: Maybe, type: Maybe) => {
    if (isGiven(isStrict) && isGiven(type)) fail("`version` takes `strict` or `version_type`, but not both");
    const names = Object.keys(SCHEMES) as (keyof typeof SCHEMES)[];
    const scheme = isOn(isStrict) ? "strict" : isGiven(type) ? asChoice(type, "`version_type`", names) : "loose";
    const signs = OPERATORS[asChoice(operator, "`operator`", Object.keys(OPERATORS))] as number[];
    const keyOf = (value: Value): Value[] => {
      if (!isTrue(value)) fail("a version cannot be empty");
      return SCHEMES[scheme](call.text(value)) ?? fail(`this is not a \`${scheme}\` version`);
    };
    return signs.includes(Math.sign(compare(keyOf(left), keyOf(right))));
  },
);

const EARLY = 0;
const LATE = 1;
const LAST = 2;

function number(digits = "0"): Value {
  return integer(BigInt(digits));
}

function isNumber(part: string): boolean {
  return /^\d+$/.test(part);
}

function loose(text: string): Value[] {
  return (text.match(/\d+|[a-z]+|[^\da-z.]+/g) ?? []).map((part) => (isNumber(part) ? number(part) : part));
}

function strict(text: string): Value[] | undefined {
  const [found, major, minor, patch, stage, build] = /^(\d+)\.(\d+)(?:\.(\d+))?(?:([ab])(\d+))?$/.exec(text) ?? [];
  if (!found) return undefined;
  return [[major, minor, patch].map((part) => number(part)), stage ? [EARLY, stage, number(build)] : [LATE]];
}

const SEMVER = /^(\d+\.\d+\.\d+)(?:-([\da-z-]+(?:\.[\da-z-]+)*))?(?:\+[\da-z-]+(?:\.[\da-z-]+)*)?$/i;

function semver(text: string): Value[] | undefined {
  const [, core, preview] = SEMVER.exec(text) ?? [];
  const labels = preview?.split(".") ?? [];
  const numbers = core?.split(".");
  if (!numbers || [...numbers, ...labels].some((part) => /^0\d+$/.test(part))) return undefined;
  const ranked = labels.map((label) => (isNumber(label) ? [EARLY, number(label)] : [LATE, label]));
  return [numbers.map((part) => number(part)), preview ? [EARLY, ranked] : [LATE]];
}

const PEP_440 = new RegExp(
  [
    String.raw`^v?(?:(?<epoch>\d+)!)?(?<release>\d+(?:\.\d+)*)`,
    String.raw`(?:[-_.]?(?<stage>alpha|a|beta|b|preview|pre|c|rc)[-_.]?(?<build>\d+)?)?`,
    String.raw`(?<post>-\d+|[-_.]?(?:post|rev|r)[-_.]?\d*)?(?<dev>[-_.]?dev[-_.]?\d*)?`,
    String.raw`(?:\+(?<local>[a-z\d]+(?:[-_.][a-z\d]+)*))?$`,
  ].join(""),
);

function pep440(text: string): Value[] | undefined {
  const { epoch, release, stage, build, post, dev, local } = PEP_440.exec(text.trim().toLowerCase())?.groups ?? {};
  if (!release) return undefined;
  const numberIn = (part: string): Value => number(part.replace(/\D/g, ""));
  return [
    number(epoch),
    release
      .replace(/(?:\.0+)+$/, "")
      .split(".")
      .map(numberIn),
    stage ? [LATE, /^[ab]/.test(stage) ? stage.charAt(0) : "rc", number(build)] : [dev && !post ? EARLY : LAST],
    post ? [numberIn(post)] : [],
    dev ? [EARLY, numberIn(dev)] : [LATE],
    local?.split(/[-_.]/).map((part) => (isNumber(part) ? [LATE, number(part)] : [EARLY, part])) ?? [],
  ];
}
