import type { AnsibleHost } from "../../../filters/ansible/lookup-functions.js";
import { isUnsafe, PythonText, staysText, Unreadable } from "../../../filters/ansible/python-text.js";
import { isRefusal } from "../../../filters/ansible/refused.js";
import { bare, numberOf, type Value, type ValueMap, Wrapped } from "../../data/index.js";
import { fail, placing, Source } from "../../diagnostics/index.js";
import { newlinesAtEnd } from "../../project/templates.js";
import {
  isUndefinedError,
  Lazy,
  type Scope,
  type Setting,
  type TemplateFile,
  type Trace,
  textIn,
  Undefined,
} from "../../template/index.js";
import { Cell } from "../cell.js";
import { Bundle, forced, type Named, type Names } from "../names.js";
import type { Resolver } from "../resolver.js";
import { lookUp } from "./lookups.js";
import { includedBlock, OMIT, Printer, printable } from "./printing.js";
import { copied, madeUnsafe, Variable } from "./variable.js";
import { AllNames, MappedView } from "./views.js";

const ONE_NAME = /^\{\{\s*(\w*)\s*\}\}\n?$/;
const TEMPLATES = new WeakMap<Source, TemplateFile>();
const OF_THE_RUN = /^template_(?:host|path|fullpath|destpath|uid|mtime|run_date)$/;

/** What a template needs to run as under Ansible: names whose texts are templates, its way to print, and lookups. */
export function ansibleSetting(plain: Setting, resolver: Resolver, names: Names, home: string): Setting {
  return new Templar(plain, resolver, names, home).setting;
}

export class Templar implements Scope {
  readonly copies = true;
  readonly setting: Setting;
  /** Whether it has read text that is never to be run, which makes its result such text too. */
  private unsafe = false;
  /** What `lookup("template")` was given as `template_vars`. Values that read these must be worked out again. */
  private extra: Lazy | undefined;

  constructor(
    plain: Setting,
    readonly resolver: Resolver,
    private readonly visible: Names,
    readonly home: string,
  ) {
    const { templates } = resolver.workspace;
    const host: AnsibleHost = {
      ...plain.host,
      lookup: (...request) => madeUnsafe(lookUp(this, ...request)) as Value[],
    };
    this.setting = {
      ...plain,
      scope: this,
      host,
      finalize: printable,
      captured: (text, file) => (file.finalNewlines === undefined ? includedBlock(text) : text),
      load(name, from) {
        const path = templates.find(name, from.source.name, home);
        return path === undefined ? undefined : templates.inheriting(path, from);
      },
    };
  }

  static of(resolver: Resolver, names: Names, home: string): Templar {
    return resolver.setting(names, home).scope as Templar;
  }

  /** The same, with more variables over the others. */
  with(variables: ValueMap): Templar {
    const own = new Bundle(Array.from(variables, ([name, value]) => [String(name), value]));
    return this.at(this.visible, this.home, variables.size > 0 ? own : this.extra);
  }

  names(): string[] {
    return this.visible.names();
  }

  get(name: string): Named | undefined {
    const named = this.find(name);
    return named === undefined ? this.special(name) : this.read(named);
  }

  /** What Ansible makes of a text: another text, or the list, map or boolean that this looks like. */
  run(file: TemplateFile, onTrace?: (trace: Trace) => void, converts = true): Value {
    const { source } = file;
    const printer = new Printer(converts);
    const text = this.resolver.workspace.templates.engine.render(file, {
      ...this.setting,
      finalize: (value) => printer.finalize(value),
      captured: (block) => printer.joined(block),
      onTrace: (trace) => {
        this.setting.onTrace?.(trace);
        onTrace?.(trace);
      },
    });
    const written = this.asWritten(source.text);
    if (written !== undefined) return written;
    const value = placing(
      () => source.place(0),
      () => printer.joined(text),
    );
    const missing = textIn(value) === undefined ? 0 : newlinesAtEnd(source.text) - newlinesAtEnd(text);
    const padded = text + (file.syntax.newlineSequence ?? "\n").repeat(Math.max(missing, 0));
    if (!this.unsafe) return missing > 0 ? padded : value;
    // Unsafe text keeps its class when more is added to it.
    return madeUnsafe(missing <= 0 ? value : staysText(value) ? new PythonText(padded, value.className) : padded);
  }

  /** The template in a file, as `lookup("template")` runs it. */
  runFile(source: Source, converts: boolean): Value {
    if (!this.resolver.workspace.templates.isTemplated(source.text)) return source.text;
    return this.run(valueTemplate(this.resolver, source, false), undefined, converts);
  }

  /** A value with each text in it run as a template, which is what becomes of a lookup's arguments. */
  runAll(value: Value): Value {
    const { templates } = this.resolver.workspace;
    return copied(value, (leaf) => {
      if (leaf instanceof Undefined) leaf.raise();
      const text = isUnsafe(leaf) ? undefined : bare(leaf);
      if (typeof text !== "string" || !templates.isTemplated(text)) return leaf;
      return this.with(new Map()).run(valueTemplate(this.resolver, new Source("a lookup's argument", text), true));
    });
  }

  private at(names: Names, home: string, extra: Lazy | undefined): Templar {
    const templar = Templar.of(this.resolver, extra ? names.with(extra) : names, home);
    templar.extra = extra;
    return templar;
  }

  /** `render` has no layers, so the map of all its values, which it calls `module`, is no variable. */
  find(name: string): Named | undefined {
    const named = this.visible.find(name);
    return named instanceof Cell && named.path.length === 0 ? undefined : named;
  }

  /** `"{{ x }}"` keeps a number, a boolean or null, if x is written as one and is no template itself. */
  private asWritten(text: string): Value | undefined {
    const name = ONE_NAME.exec(text)?.[1];
    const named = name === undefined ? undefined : this.find(name);
    const value = named instanceof Cell && named.draft.kind === "leaf" ? named.draft.value : named;
    if (value === undefined || value instanceof Lazy || value instanceof Wrapped) return undefined;
    return value === null || numberOf(value) !== undefined ? value : undefined;
  }

  /** A variable is worked out whole, into a new copy. If any of it is undefined, it is. A layer is read key by key. */
  private read(named: Named): Named {
    if (named instanceof Lazy && !(named instanceof Cell && named.parent))
      return new MappedView(named, (one) => this.read(one));
    try {
      const whole = forced(named);
      return copied(whole, (leaf) => (leaf === whole ? this.settled(leaf) : this.settledPart(leaf)));
    } catch (error) {
      if (!isUndefinedError(error)) throw error;
      return new Undefined(this.resolver.rules.strictUndefined, () => {
        throw error;
      });
    }
  }

  /** A part that agc refuses, such as a generated password, stops only what uses that part. */
  private settledPart(leaf: Value): Value {
    try {
      return this.settled(leaf);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return new Unreadable("", () => {
        throw error;
      });
    }
  }

  private settled(leaf: Value): Value {
    if (!(leaf instanceof Variable)) {
      this.unsafe ||= isUnsafe(leaf);
      return leaf;
    }
    const { extra } = this;
    const value = extra ? leaf.valueBy((file) => this.at(leaf.names, leaf.home, extra).run(file)) : leaf.value;
    return copied(value, (inner) => this.settled(inner));
  }

  /** The names that Ansible's `template` module adds. */
  private special(name: string): Named | undefined {
    if (name === "ansible_managed") return "Ansible managed";
    if (name === "omit") return OMIT;
    if (name === "vars") return new MappedView(new AllNames(this.visible), (named) => copied(forced(named), unrun));
    if (!OF_THE_RUN.test(name)) return undefined;
    return fail(`\`${name}\` is not supported: it depends on the machine, the time or the task`, {
      hint: `give it a value, as in \`--set ${name}=…\``,
    });
  }
}

/** A text for `Templar.run`, which puts final newlines back itself. In a values file, `{{ "\1" }}` has no escape. */
export function valueTemplate({ workspace }: Resolver, source: Source, rawStrings: boolean): TemplateFile {
  let template = TEMPLATES.get(source);
  if (!template) {
    const file = workspace.templates.fileOf(source);
    template = { ...file, syntax: { ...file.syntax, rawStrings }, finalNewlines: undefined };
    TEMPLATES.set(source, template);
  }
  return template;
}

/** `vars` holds the variables as they were written. */
function unrun(leaf: Value): Value {
  return leaf instanceof Variable ? new PythonText(leaf.file.source.text, "AnsibleUnicode") : leaf;
}
