/** Everything in which `--compat` differs. One of the two objects is chosen at the start and passed down. */
export interface Rules {
  /** Undefined is an error when used. Otherwise it is empty. */
  readonly strictUndefined: boolean;
  /** With lenient undefined: an attribute of undefined is undefined too, and no error. */
  readonly chainUndefined: boolean;
  /** Scalars and keys keep their spelling, or follow YAML 1.1 as PyYAML reads it. */
  readonly scalars: "as-written" | "yaml-1.1";
  /** `true`, nothing and `["a"]`, or Python's `True`, `None` and `['a']`. */
  readonly printing: "json" | "python";
  readonly duplicateKeys: "error" | "last-wins";
  /** Expressions in values files stay values and may read their own file, or are pasted as text. */
  readonly expressions: "values" | "pasted";
  readonly unknownSuffixes: "reported" | "ordinary-keys";
  /** The default of `keepTrailingNewline`. */
  readonly keepFinalNewline: boolean;
  /** Otherwise CRLF and CR in a template become LF. */
  readonly keepLineEnds: boolean;
  /** An include alone on its line replaces that line and indents what it brings. */
  readonly indentIncludes: boolean;
  readonly includeSearch: "beside-first" | "root-first";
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
  readonly validateOutputs: boolean;
  /** In a build folder with no manifest, overwrite what the build makes. */
  readonly adoptFolders: boolean;
}

export const DEFAULT_RULES: Rules = {
  strictUndefined: true,
  chainUndefined: true,
  scalars: "as-written",
  printing: "json",
  duplicateKeys: "error",
  expressions: "values",
  unknownSuffixes: "reported",
  keepFinalNewline: true,
  keepLineEnds: true,
  indentIncludes: true,
  includeSearch: "beside-first",
  attributes: "key-first",
  shellLength: true,
  isolateChanges: true,
  writers: "as-written",
  stripUserdataLines: false,
  mirrorFolders: true,
  validateOutputs: true,
  adoptFolders: false,
};

export const COMPAT_RULES: Rules = {
  strictUndefined: false,
  chainUndefined: false,
  scalars: "yaml-1.1",
  printing: "python",
  duplicateKeys: "last-wins",
  expressions: "pasted",
  unknownSuffixes: "ordinary-keys",
  keepFinalNewline: false,
  keepLineEnds: false,
  indentIncludes: false,
  includeSearch: "root-first",
  attributes: "method-first",
  shellLength: false,
  isolateChanges: false,
  writers: "python",
  stripUserdataLines: true,
  mirrorFolders: false,
  validateOutputs: false,
  adoptFolders: true,
};
