import {
  DEFAULT_RULES,
  decode,
  isBlank,
  isJsonFile,
  type Node,
  type Pair,
  pairsOf,
  parseDocuments,
} from "../data/index.js";
import { didYouMean, fail, type Place, Problems, type Source } from "../diagnostics/index.js";
import { checkShape, realPath, type Shape, Sources } from "../project/index.js";
import type { Boilerplate } from "./catalog.js";

export const BASE = "base";
const TYPES = ["text", "yesno", "select", "expr"] as const;

export interface Param {
  readonly name: string;
  readonly type: (typeof TYPES)[number];
  readonly prompt: string;
  readonly default: string | undefined;
  readonly list: readonly string[];
  readonly code: string;
  readonly condition: readonly [param: string, value: string] | undefined;
  readonly place: Place;
}

export interface RecipeCommand {
  readonly label: string;
  readonly text: string;
  readonly place: Place;
}

export interface Recipe {
  readonly force: boolean;
  readonly intro: string | undefined;
  readonly outro: string | undefined;
  readonly binaries: readonly string[];
  readonly before: readonly RecipeCommand[];
  readonly after: readonly RecipeCommand[];
  readonly params: readonly Param[];
}

const TEXT: Shape = { type: "string" };
const FLAG: Shape = { type: "boolean" };
const COMMANDS: Shape = { type: "object" };
const PARAM: Shape = {
  type: "object",
  properties: { prompt: TEXT, default: {}, type: TEXT, list: { type: "array" }, code: {}, condition: TEXT },
  additionalProperties: false,
};
const RECIPE: Shape = {
  type: "object",
  properties: {
    force: FLAG,
    intro: TEXT,
    outro: TEXT,
    binaries: { type: "array", items: TEXT },
    before: COMMANDS,
    after: COMMANDS,
    params: { type: "object", additionalProperties: PARAM },
  },
  additionalProperties: false,
};

const NO_SETTINGS: Recipe = {
  force: false,
  intro: undefined,
  outro: undefined,
  binaries: [],
  before: [],
  after: [],
  params: [],
};

/** What a boilerplate asks and runs, or `undefined` if it is a plain folder. */
export function readRecipe({ folder, origin }: Boilerplate): Recipe | undefined {
  const sources = new Sources(realPath(folder) ?? folder);
  if (sources.kind(BASE) !== "folder" || sources.findData(".", "project") !== undefined) return undefined;
  const path = sources.findData(".", "boilerplate") ?? sources.findData(".", "config");
  if (path === undefined) return NO_SETTINGS;
  return new RecipeReader(decode(`${origin}/${path}`, sources.file(path).bytes)).recipe();
}

/** Takes scalars as they were written, so a default of `1.10` or `no` stays that. */
class RecipeReader {
  constructor(private readonly source: Source) {}

  recipe(): Recipe {
    const { source } = this;
    const [parsed] = parseDocuments(source.text, source, isJsonFile(source.name), DEFAULT_RULES);
    if (!parsed) return NO_SETTINGS;
    const root = withoutBlanks(parsed);
    checkShape(root, RECIPE, source, "key");
    const fields = this.fields(root);
    const commands = (key: string): RecipeCommand[] =>
      this.pairs(fields.get(key)).map(({ key, value }) => ({
        label: key.text,
        text: this.text(value) ?? "",
        place: source.place(value.at),
      }));
    const problems = new Problems();
    const declared = this.pairs(fields.get("params"));
    const params = declared.flatMap(
      (pair, index) => problems.attempt(() => this.param(pair, declared.slice(0, index))) ?? [],
    );
    problems.throwErrors();
    return {
      force: yesOrNo(this.text(fields.get("force")) ?? "") === "yes",
      intro: this.text(fields.get("intro")),
      outro: this.text(fields.get("outro")),
      binaries: this.texts(fields.get("binaries")),
      before: commands("before"),
      after: commands("after"),
      params,
    };
  }

  private param({ key, value }: Pair, earlier: readonly Pair[]): Param {
    const name = key.text;
    const place = this.source.place(key.at);
    const fields = this.fields(value);
    const text = (field: string): string | undefined => this.text(fields.get(field));
    const refuse = (field: string, message: string, hint?: string): never =>
      fail(message, { place: this.source.place(fields.get(field)?.at ?? key.at), hint });
    if (!/^[^\s={}]+$/.test(name)) fail("the name of a parameter cannot hold a space, `=` or a brace", { place });

    const written = text("type") ?? "text";
    const type =
      TYPES.find((known) => known === written) ?? refuse("type", `unknown type \`${written}\``, typeHint(written));
    const list = this.texts(fields.get("list"));
    if (type === "select" && list.length === 0) refuse("type", "a `select` needs its `list`");
    const code = text("code") ?? (type === "expr" ? refuse("type", "an `expr` needs its `code`") : "");

    const [, other, wanted] = /^\s*([^=]*?)\s*=\s*(.*?)\s*$/.exec(text("condition") ?? "") ?? [];
    const names = earlier.map((pair) => pair.key.text);
    if (fields.has("condition") && !names.includes(other ?? "")) {
      refuse(
        "condition",
        "a `condition` is `other=value`, for a parameter above this one",
        didYouMean(other ?? "", names),
      );
    }
    const condition = other === undefined ? undefined : ([other, wanted ?? ""] as const);
    return { name, type, prompt: text("prompt") ?? name, default: text("default"), list, code, condition, place };
  }

  private pairs(node: Node | undefined): readonly Pair[] {
    return node?.kind === "map" ? pairsOf(node, { rules: DEFAULT_RULES, locator: this.source }) : [];
  }

  private fields(node: Node): Map<string, Node> {
    return new Map(this.pairs(node).map(({ key, value }) => [key.text, value]));
  }

  private text(node: Node | undefined): string | undefined {
    if (node === undefined || node.kind === "scalar") return node?.text;
    return fail(`this must be text, not a ${node.kind}`, { place: this.source.place(node.at) });
  }

  private texts(node: Node | undefined): string[] {
    return node?.kind === "list" ? node.items.flatMap((item) => this.text(item) ?? []) : [];
  }
}

function typeHint(written: string): string {
  if (written === "ruby") return "write a template expression instead, as in `{type: expr, code: name | upper}`";
  return didYouMean(written, TYPES) ?? `the types are ${TYPES.join(", ")}`;
}

/** A setting with nothing after it is not set, and a parameter with nothing after it is plain text. */
function withoutBlanks(node: Node, holdsParams = false): Node {
  if (node.kind !== "map") return node;
  const pairs = node.pairs.flatMap(({ key, value }): Pair[] => {
    if (!isBlank(value)) return [{ key, value: withoutBlanks(value, !holdsParams && key.text === "params") }];
    return holdsParams ? [{ key, value: { kind: "map", at: key.at, pairs: [] } }] : [];
  });
  return { ...node, pairs };
}

export function yesOrNo(text: string): "yes" | "no" | undefined {
  if (/^(?:y|yes|true|on|1)$/i.test(text)) return "yes";
  return /^(?:n|no|false|off|0)$/i.test(text) ? "no" : undefined;
}
