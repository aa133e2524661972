import type { Rules } from "../data/index.js";
import { AgcError, fail, Problems, type Source, shortLived, type Warn } from "../diagnostics/index.js";
import { type Host, type Lazy, NotReady, type Setting } from "../template/index.js";
import { ansibleSetting } from "./ansible/templar.js";
import { readVariables } from "./ansible/values-file.js";
import { Cell } from "./cell.js";
import { type Draft, type DraftMap, emptyMap, opened, pending, placeOf, settled } from "./draft.js";
import { EntryOverlays } from "./entry-overlays.js";
import { Document } from "./expressions/document.js";
import { type Names, StandIn } from "./names.js";
import { whyMissing } from "./overrides/candidates.js";
import { Environment, type EnvironmentOptions } from "./overrides/environment.js";
import { describeDraft, lay } from "./overrides/merge.js";
import { type Selection, select, selectEach } from "./overrides/select.js";
import { warnOfExtends } from "./own-keys.js";
import type { SecretReader } from "./secret-reader.js";
import { Traces } from "./trace.js";
import type { Workspace } from "./workspace.js";

export interface ResolverOptions {
  readonly environment: Omit<EnvironmentOptions, "warn">;
  readonly secrets: SecretReader;
  /** Record what each expression reads, for `explain`. */
  readonly tracing?: boolean | undefined;
}

/** One of the things that are laid over each other to make a layer. A function is told what lies under it. */
export type Sheet =
  | Draft
  | Document
  | { readonly document: Document; change(draft: DraftMap): Draft }
  | ((under: Draft) => readonly Draft[]);

/** Reads values, and sets up renders, for one environment. */
export class Resolver {
  readonly problems = new Problems();
  readonly warn: Warn = this.problems.warn;
  readonly rules: Rules;
  /** The names of the process variables that templates asked for. */
  readonly variables = new Set<string>();
  /** Whether a template has changed a list or map for the templates after it. */
  valuesChanged = false;
  /** Whether any `@` suffix has applied. */
  hasOverrides = false;
  /** Empty unless `tracing`. */
  readonly traces = new Traces();
  readonly entryOverlays = new EntryOverlays();
  private readonly selection: Selection;
  private hasSecrets = false;

  constructor(
    readonly workspace: Workspace,
    private readonly options: ResolverOptions,
  ) {
    const { warn } = this;
    this.rules = workspace.project.rules;
    this.selection = {
      rules: this.rules,
      warn,
      environment: new Environment({ ...options.environment, warn }),
      onOverride: () => {
        this.hasOverrides = true;
      },
      secret: (key, ciphertext, origin) => {
        this.hasSecrets = true;
        return options.secrets.value(key, ciphertext, () => placeOf(origin));
      },
    };
  }

  /** What a template needs to run with these names, for the module in the folder `home`. */
  setting(names: Names, home: string, readOutput: Host["readOutput"] = noOutputs): Setting {
    const { templates, project } = this.workspace;
    const setting: Setting = {
      scope: names,
      warn: this.warn,
      tracing: this.options.tracing,
      onTrace: this.traces.add,
      locate: (name, from) => templates.find(name, from, home),
      hasSecrets: () => this.hasSecrets && this.options.secrets.placeholders,
      onLastingChange: () => {
        this.valuesChanged = true;
      },
      whyMissing: (owner, key) => whyMissing(owner ?? names, key),
      load(name, from) {
        const path = templates.find(name, from.source.name, home);
        return path === undefined ? undefined : templates.at(path);
      },
      host: {
        readOutput,
        readFile: (name, from) =>
          project.sources.text(templates.find(name, from, home) ?? fail(`there is no file \`${name}\``)).text,
        getenv: (name) => {
          this.variables.add(name);
          return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
        },
      },
    };
    return this.rules.valuesFiles === "parsed-first" ? ansibleSetting(setting, this, names, home) : setting;
  }

  /** A values file, rendered with these names. */
  read(source: Source, names: Names, home: string, more?: Partial<Setting>): Document {
    const { templates } = this.workspace;
    if (this.rules.valuesFiles === "parsed-first") return readVariables(this, source, names, home);
    if (this.rules.keepFinalNewline && !templates.isTemplated(source.text)) return Document.plain(source, this.rules);
    const setting = { ...this.setting(names, home), ...more };
    const render = (patient?: boolean): Document =>
      Document.rendered(
        source,
        templates.engine.renderValues(templates.of(source), setting, patient),
        names,
        this.rules,
        this.warn,
      );
    if (this.rules.expressions === "values") return render();
    try {
      return render();
    } catch (error) {
      // Pasting is quick but stops at the first expression that fails, which may be in an override that is not used.
      if (error instanceof NotReady || (error instanceof AgcError && source.text.includes("@"))) return render(true);
      throw error;
    }
  }

  /** A document's values for this environment. They must be a map. */
  select(document: Document): DraftMap {
    return asMap(select(document, this.selection));
  }

  /** Each of its documents by itself, of any shape. */
  selectEach(document: Document, rules: Rules): Draft[] {
    return selectEach(document, { ...this.selection, rules });
  }

  /** The same for a file that was not written for agc, where a suffix is an override only if it is known. */
  selectForeign(document: Document): DraftMap {
    return asMap(this.selectWith(document, { unknownSuffixes: "ordinary-keys" }));
  }

  /** A document's value, with every `@` as it stands. */
  selectAsWritten(document: Document): Draft {
    return this.selectWith(document, { name: undefined });
  }

  /** The files of the layer `secrets`. */
  secretSheets(env: string): Draft[] {
    const trees = this.options.secrets.layer(env, this.warn, this.options.environment.labels ?? []);
    this.hasSecrets ||= trees.length > 0;
    return trees.map(({ root, locator }) => this.selectAsWritten(Document.of([root], locator, this.rules)));
  }

  /** The values that `sheets` make together. It is called when they are first read, and is given those very values. */
  layer(name: string, file: string, sheets: (self: Lazy) => readonly Sheet[]): Cell {
    const origin = { from: { place: () => ({ file }) }, at: 0, rank: 0 };
    const self = new StandIn(() => cell);
    const cell: Cell = new Cell(
      pending(origin, () => {
        const loaded = sheets(self);
        const absent: Draft = { kind: "absent", origin };
        const compose = (): Draft =>
          loaded.reduce<Draft>(
            (under, sheet) => (typeof sheet === "function" ? sheet(under) : [this.draftOf(sheet)]).reduce(lay, under),
            absent,
          );
        const documents = loaded.flatMap((sheet) =>
          sheet instanceof Document ? sheet : "document" in sheet ? sheet.document : [],
        );
        return asMap(withLateKeys(compose, documents, self, name));
      }),
      name,
    );
    return cell;
  }

  private selectWith(document: Document, changes: Partial<EnvironmentOptions>): Draft {
    const environment = new Environment({ ...this.options.environment, warn: this.warn, ...changes });
    return select(document, { ...this.selection, environment });
  }

  private draftOf(sheet: Exclude<Sheet, (under: Draft) => unknown>): Draft {
    if (!(sheet instanceof Document)) return "document" in sheet ? sheet.change(this.select(sheet.document)) : sheet;
    const draft = this.select(sheet);
    warnOfExtends(draft, this.warn);
    return draft;
  }
}

/** A key may read its own file. Such keys are worked out from the file without them, which is then read again. */
function withLateKeys(compose: () => Draft, documents: readonly Document[], self: StandIn, name: string): Draft {
  let draft = compose();
  const { target } = self;
  const reading = (work: (document: Document) => void): void => {
    const provisional = new Cell(draft, name);
    self.target = shortLived(() => provisional);
    try {
      documents.forEach(work);
    } finally {
      self.target = target;
    }
  };
  while (documents.some((document) => document.lacksKeys)) {
    reading((document) => document.fillKeys());
    draft = compose();
  }
  reading((document) => document.confirmKeys());
  return draft;
}

/** Nothing at all counts as an empty map. */
export function asMap(draft: Draft, what = "a values file"): DraftMap {
  const map = opened(settled(draft));
  if (map.kind === "map") return map;
  const kind = describeDraft(map);
  if (kind === "null" || kind === "nothing") return emptyMap(map.origin);
  return fail(`${what} must be a map of keys and values, not ${kind}`, { place: placeOf(map.origin) });
}

function noOutputs(): never {
  fail("no output can be read here: values are worked out before any file is rendered");
}
