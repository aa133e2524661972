import type { Value, ValueMap } from "../../data/index.js";
import { didYouMean, fail } from "../../diagnostics/index.js";
import type { Signature } from "../callable.js";

/** A signature's `params`, taken apart. */
interface Shape {
  /** Without `?`. `*name` and `**name` keep their stars, so no keyword finds them. */
  readonly names: string[];
  /** How many can be given by position. */
  readonly positional: number;
  readonly required: number[];
  readonly rest: number;
  readonly keywords: number;
  readonly takesOne: boolean;
}

const shapes = new WeakMap<Signature, Shape>();

function shapeOf(signature: Signature): Shape {
  let shape = shapes.get(signature);
  if (!shape) {
    const { params } = signature;
    const starred = params.findIndex((param) => param.startsWith("*"));
    const required = params.flatMap((param, index) => (/[*?]/.test(param) ? [] : [index]));
    shape = {
      names: params.map((param) => param.replace("?", "")),
      positional: starred < 0 ? params.length : starred,
      required,
      takesOne: params.length > 0 && starred < 0 && required.every((index) => index === 0),
      rest: params.findIndex((param) => /^\*\w/.test(param)),
      keywords: params.findIndex((param) => param.startsWith("**")),
    };
    shapes.set(signature, shape);
  }
  return shape;
}

/** Whether one argument is enough, and needs no binding. That is how most filters are called. */
export function takesOne(signature: Signature): boolean {
  return shapeOf(signature).takesOne;
}

/** The arguments of a call to `name`, in the order of its parameters. */
export function bind(name: string, signature: Signature, args: Value[], keywords: ValueMap | undefined): unknown[] {
  const shape = shapeOf(signature);
  const { names, positional, required, rest } = shape;
  if (args.length > positional && rest < 0) fail(`\`${name}\` is given too many arguments`, { hint: usage(shape) });
  const bound: unknown[] = keywords || positional < names.length ? args.slice(0, positional) : args;
  if (rest >= 0) bound[rest] = args.slice(positional);
  if (shape.keywords >= 0) bound[shape.keywords] = new Map();
  if (keywords) for (const [keyword, value] of keywords) bindKeyword(name, shape, bound, keyword as string, value);
  for (let at = 0; at < required.length; at++) {
    const index = required[at] as number;
    if (bound[index] === undefined) fail(`\`${name}\` needs \`${names[index]}\``);
  }
  return bound;
}

function bindKeyword(name: string, shape: Shape, bound: unknown[], keyword: string, value: Value): void {
  const index = keyword.startsWith("*") ? -1 : shape.names.indexOf(keyword);
  if (bound[index] !== undefined) fail(`\`${name}\` is given \`${keyword}\` twice`);
  if (index >= 0) bound[index] = value;
  else if (shape.keywords >= 0) (bound[shape.keywords] as ValueMap).set(keyword, value);
  else fail(`\`${name}\` has no parameter \`${keyword}\``, { hint: didYouMean(keyword, shape.names) ?? usage(shape) });
}

function usage({ names }: Pick<Shape, "names">): string | undefined {
  const shown = names.filter((name) => name !== "self").map((name) => `\`${name}\``);
  return shown.length > 0 ? `its parameters are ${shown.join(", ")}` : undefined;
}
