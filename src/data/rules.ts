export type Dialect = "agc" | "jinja2" | "ansible";

/** Everything in which the dialects differ. One of the three objects is chosen at the start and passed down. */
export interface Rules {
  /** For messages and records. Code asks for the rule that it needs, and never for this. */
  readonly dialect: Dialect;
  /** Undefined is an error when used. Otherwise it is empty. */
  readonly strictUndefined: boolean;
  /** With lenient undefined: an attribute of undefined is undefined too, and no error. */
  readonly chainUndefined: boolean;
  /** Undefined may be type-tested or handed on (`x is string`, `map.get(key, x)`), even where using it is an error. */
  readonly typeTestUndefined: boolean;
  /**
   * For questions about documents that leave keys out. An item that lacks a filter's `attribute` is no error, and a
   * lenient undefined is neither less nor more than anything, and has methods that give it back.
   */
  readonly sparseData?: boolean;
  /** Scalars and keys keep their spelling, or follow YAML 1.1 as PyYAML reads it. */
  readonly scalars: "as-written" | "yaml-1.1";
  /** `true`, nothing and `["a"]`, or Python's `True`, `None` and `['a']`. */
  readonly printing: "json" | "python";
  readonly duplicateKeys: "error" | "last-wins";
  /** Expressions in values files stay values and may read their own file, or are pasted as text. */
  readonly expressions: "values" | "pasted";
  /** A values file is a template that gives YAML, or is YAML in which each text is a template, run when it is read. */
  readonly valuesFiles: "templates" | "parsed-first";
  readonly unknownSuffixes: "reported" | "ordinary-keys";
  /** The default of `keepTrailingNewline`. */
  readonly keepFinalNewline: boolean;
  /** An output ends in at least as many newlines as its template does. */
  readonly restoreFinalNewlines: boolean;
  /** The default of `trimBlocks`. */
  readonly trimBlocks: boolean;
  /** A first line `#jinja2: trim_blocks: False` sets the syntax of a template and of all that it includes. */
  readonly jinja2Lines: boolean;
  /** Otherwise CRLF and CR in a template become LF. */
  readonly keepLineEnds: boolean;
  /** What each line end in a template's own text becomes, whatever `keepLineEnds` says. */
  readonly newlineSequence?: string | undefined;
  /** A template's byte-order mark is written to the output. */
  readonly keepByteOrderMark: boolean;
  /** An include alone on its line replaces that line and indents what it brings. */
  readonly indentIncludes: boolean;
  readonly includeSearch: "beside-first" | "root-first" | "role-first";
  /** An unknown filter or test is an error at once, unless it is under a condition; or only when it runs. */
  readonly unknownFilters: "early" | "when-run";
  /** `map`, `select` and their kin give generators, and not lists. */
  readonly generators: boolean;
  /** Which the filters follow where Ansible's differ from Jinja2's, and whether there is `lookup`. */
  readonly library: "jinja2" | "ansible";
  /** Which `x.items` means when a map has both. */
  readonly attributes: "key-first" | "method-first";
  /** `${#` is shell, and opens no comment. */
  readonly shellLength: boolean;
  /** What one template does to a list or map (`append`, `update`) is undone before the next. */
  readonly isolateChanges: boolean;
  /** `yamlify` and `jsonify` keep order and UTF-8, or write as `yaml.dump` and `json.dumps` do. */
  readonly writers: "as-written" | "python";
  readonly stripUserdataLines: boolean;
  readonly mirrorFolders: boolean;
  /** The default of the setting. Writing the file would run every value, even one that no template reads. */
  readonly writeModuleYaml: boolean;
  /** Whether `_script/module.yaml` gives the templates of `_script` values. */
  readonly scriptValues: boolean;
  readonly validateOutputs: boolean;
  /** A writer's lines are indented where they stand, and text that changes on its way or misleads gets a warning. */
  readonly guardText: boolean;
  /** In a build folder with no manifest, overwrite what the build makes. */
  readonly adoptFolders: boolean;
}

export const DEFAULT_RULES: Rules = {
  dialect: "agc",
  strictUndefined: true,
  chainUndefined: true,
  typeTestUndefined: false,
  scalars: "as-written",
  printing: "json",
  duplicateKeys: "error",
  expressions: "values",
  valuesFiles: "templates",
  unknownSuffixes: "reported",
  keepFinalNewline: true,
  restoreFinalNewlines: false,
  trimBlocks: false,
  jinja2Lines: false,
  keepLineEnds: true,
  keepByteOrderMark: false,
  indentIncludes: true,
  includeSearch: "beside-first",
  unknownFilters: "early",
  generators: false,
  library: "jinja2",
  attributes: "key-first",
  shellLength: true,
  isolateChanges: true,
  writers: "as-written",
  stripUserdataLines: false,
  mirrorFolders: true,
  writeModuleYaml: true,
  scriptValues: true,
  validateOutputs: true,
  guardText: true,
  adoptFolders: false,
};

export const COMPAT_RULES: Rules = {
  dialect: "jinja2",
  strictUndefined: false,
  chainUndefined: false,
  typeTestUndefined: true,
  scalars: "yaml-1.1",
  printing: "python",
  duplicateKeys: "last-wins",
  expressions: "pasted",
  valuesFiles: "templates",
  unknownSuffixes: "ordinary-keys",
  keepFinalNewline: false,
  restoreFinalNewlines: false,
  trimBlocks: false,
  jinja2Lines: false,
  keepLineEnds: false,
  keepByteOrderMark: false,
  indentIncludes: false,
  includeSearch: "root-first",
  unknownFilters: "early",
  generators: true,
  library: "jinja2",
  attributes: "method-first",
  shellLength: false,
  isolateChanges: false,
  writers: "python",
  stripUserdataLines: true,
  mirrorFolders: false,
  writeModuleYaml: true,
  scriptValues: false,
  validateOutputs: false,
  guardText: false,
  adoptFolders: true,
};

/** What ansible-core 2.14's `template` module does. It runs on Jinja2, so only the differences are listed. */
const ANSIBLE_RULES: Rules = {
  ...COMPAT_RULES,
  dialect: "ansible",
  strictUndefined: true,
  chainUndefined: true,
  expressions: "values",
  valuesFiles: "parsed-first",
  restoreFinalNewlines: true,
  trimBlocks: true,
  jinja2Lines: true,
  keepByteOrderMark: true,
  includeSearch: "role-first",
  unknownFilters: "when-run",
  generators: false,
  library: "ansible",
  isolateChanges: true,
  stripUserdataLines: false,
  mirrorFolders: true,
  writeModuleYaml: false,
  scriptValues: true,
  adoptFolders: false,
};

export const DIALECTS: Readonly<Record<Dialect, Rules>> = {
  agc: DEFAULT_RULES,
  jinja2: COMPAT_RULES,
  ansible: ANSIBLE_RULES,
};
