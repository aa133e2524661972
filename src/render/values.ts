import { posix } from "node:path";
import { equals, type Value } from "../data/index.js";
import { fail, type Source } from "../diagnostics/index.js";
import { MODULE_FILE, namedEnvironment } from "../project/index.js";
import { Lazy } from "../template/index.js";
import { roleValues } from "../values/ansible/role-values.js";
import {
  type Assignment,
  asMap,
  assignmentDraft,
  Bundle,
  type Cell,
  Document,
  EnvName,
  type Named,
  Names,
  type Resolver,
  type Sheet,
} from "../values/index.js";
import { dataDocument, formatOf } from "./data-files.js";
import { withSections } from "./sections.js";

/** Where the values of `render` and `resolve` come from. Later wins. */
export interface LooseSources {
  /** Whether the `values` setting comes first. */
  readonly defaults: boolean;
  readonly variables: Readonly<Record<string, string | undefined>> | undefined;
  readonly files: readonly Source[];
  readonly set: readonly Assignment[];
  readonly env: string | undefined;
}

/** The names that stand under the values: just `env`, if there is one. */
export function looseGlobals({ workspace }: Resolver, env: string | undefined): Names {
  const named = env === undefined ? undefined : namedEnvironment(workspace.project, env);
  return new Names(new Bundle(named ? [["env", new EnvName(named.name, named.labels)]] : []));
}

/** Values without layers, all worked out. Each is a plain name, in the values files too. */
export function looseValues(resolver: Resolver, sources: LooseSources): Cell {
  const { files } = sources;
  const env = sources.env && namedEnvironment(resolver.workspace.project, sources.env).name;
  const assigned = sources.set.map((assignment) => asMap(assignmentDraft(assignment, resolver), "what is set"));
  if (resolver.rules.valuesFiles === "parsed-first") {
    return roleValues(resolver, {
      first: firstSheets(resolver, sources),
      files,
      foreign: (file) => (/^(?:yaml|json)$/.test(formatOf(file)) ? undefined : dataDocument(file, resolver.rules)),
      assigned,
      outer: looseGlobals(resolver, sources.env),
      selects: env !== undefined,
    });
  }
  const isTemplate = (file: Source): boolean =>
    resolver.rules.expressions === "values" &&
    formatOf(file) === "yaml" &&
    resolver.workspace.templates.isTemplated(file.text);
  const sheetOf = (document: Document): Sheet => ({
    document,
    change: (draft) => withSections(draft, env, resolver.warn),
  });
  const plainSheet = (file: Source): Sheet => {
    const document = dataDocument(file, resolver.rules);
    return formatOf(file) === "yaml"
      ? sheetOf(document)
      : withSections(resolver.selectForeign(document), env, resolver.warn);
  };
  const lookaheads: Lookahead[] = [];

  const cell = resolver.layer("", files[0]?.name ?? "--set", (self) => {
    const sheets = files.map((file) => (isTemplate(file) ? undefined : plainSheet(file)));
    const all = (): Sheet[] => [
      ...firstSheets(resolver, sources),
      ...sheets.filter((sheet) => sheet !== undefined),
      ...assigned,
    ];
    for (const [index, file] of files.entries()) {
      if (sheets[index]) continue;
      const known = all();
      const unread = files.filter((_, other) => !sheets[other]);
      const own = new Lookahead(
        self,
        resolver.layer("", file.name, () => known),
        unread,
      );
      const outer = looseGlobals(resolver, sources.env).with(
        MODULE_FILE.test(posix.basename(file.name)) ? { module: self } : {},
      );
      sheets[index] = sheetOf(resolver.read(file, outer.with(own), "."));
      own.close();
      lookaheads.push(own);
    }
    return all();
  });
  cell.force();
  for (const lookahead of lookaheads) lookahead.confirm(cell);
  return cell;
}

function firstSheets(resolver: Resolver, { defaults, variables }: LooseSources): Sheet[] {
  const setting = defaults ? resolver.workspace.project.settingsFile?.values : undefined;
  const sheets: Sheet[] = setting?.node ? [Document.of([setting.node], setting.locator, resolver.rules)] : [];
  if (!variables) return sheets;
  const value = new Map(Object.entries(variables).map(([name, text]) => [name, text ?? ""]));
  return [
    ...sheets,
    { kind: "leaf", value, origin: { from: { place: () => ({ file: "--env-vars" }) }, at: 0, rank: 0 } },
  ];
}

/**
 * The plain names of a values file while it is rendered. A name that no file still unread has as a key is final
 * already, so statements may use it. Any other is the file reading itself.
 */
class Lookahead extends Lazy {
  private readonly assumed = new Map<Value, Cell | undefined>();
  private open = true;

  constructor(
    private readonly self: Lazy,
    private readonly known: Cell,
    private readonly unread: readonly Source[],
  ) {
    super();
  }

  override child(name: Value): Named | undefined {
    if (!this.open || this.unread.some(({ text }) => mayHaveKey(text, String(name)))) return this.self.child(name);
    this.assumed.set(name, this.known.child(name));
    return this.assumed.get(name);
  }

  override keys(): Value[] | undefined {
    return (this.open ? this.known : this.self).keys();
  }

  override force(): Value {
    return this.self.force();
  }

  close(): void {
    this.open = false;
  }

  /** `mayHaveKey` only guesses, so what was taken as final is checked. */
  confirm(values: Cell): void {
    for (const [name, early] of this.assumed) {
      const final = values.child(name);
      if (final && !(early && equals(early.force(), final.force()))) {
        fail(`this is a cycle: \`${name}\` is read before the file that sets it is`, { place: final.place });
      }
    }
  }
}

function mayHaveKey(text: string, name: string): boolean {
  const nested = /^(?:default\s*:|["']@|\s*\{[^{%#]|<<)|^\{\{.*\}\}.*:/m.test(text) || !/^[\w"']/m.test(text);
  return new RegExp(`${nested ? "\\b" : "^[\"']?"}${name.replace(/\W/g, ".")}(?:@[^:\\n]*)?["']?[ \\t]*:`, "m").test(
    text,
  );
}
