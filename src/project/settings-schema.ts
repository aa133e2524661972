/** The part of JSON Schema that the settings need. */
export interface Shape {
  readonly description?: string;
  readonly type?: "object" | "array" | "string" | "boolean";
  readonly properties?: Readonly<Record<string, Shape>>;
  readonly additionalProperties?: false | Shape;
  readonly items?: Shape;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly minLength?: number;
  readonly enum?: readonly string[];
  readonly required?: readonly string[];
  readonly anyOf?: readonly Shape[];
}

const TEXT: Shape = { type: "string", minLength: 1 };
const TEXTS: Shape = { type: "array", items: TEXT };

function flag(description: string): Shape {
  return { description, type: "boolean" };
}

function record(properties: Record<string, Shape>, description?: string): Shape {
  return { description, type: "object", properties, additionalProperties: false };
}

function pair(description: string): Shape {
  return { description, ...TEXTS, minItems: 2, maxItems: 2 };
}

/** The `templates` settings that a template's header may set too. */
export const SYNTAX_SHAPES: Readonly<Record<string, Shape>> = {
  trimBlocks: flag("Drop the first newline after a block tag."),
  lstripBlocks: flag("Drop the spaces and tabs between the start of a line and a block tag."),
  keepTrailingNewline: flag("Keep a template's final newline. The default is true, and false under compat."),
  delimiters: record({
    variable: pair("What opens and closes an expression."),
    block: pair("What opens and closes a statement."),
    comment: pair("What opens and closes a comment."),
  }),
};

/** Both checks the settings and, as settings.schema.json, helps editors with them. */
export const SETTINGS_SHAPE: Shape = record({
  $schema: TEXT,
  buildsDir: { ...TEXT, description: "Where builds are written. The default is _builds." },
  filtersDir: { ...TEXT, description: "Where the project's own filters are. The default is filters." },
  currentDir: { ...TEXT, description: "Where each environment's current build is also kept, such as _current." },
  releaseBranch: { ...TEXT, description: "The git branch whose builds are released, and never change." },
  promote: { ...TEXTS, description: "The paths that agc promote takes when it is given none." },
  confs: { ...TEXTS, description: "Conf files that are not named conf_NAME.yaml." },
  dialect: {
    type: "string",
    enum: ["agc", "jinja2", "ansible"],
    description: "Whose rules templates and values follow.",
  },
  compat: flag("Give the bytes of Jinja2 and PyYAML, as the dialect jinja2 does."),
  strict: flag("Whether an undefined value is an error. The default is true, and false under compat."),
  environments: { ...TEXTS, description: "Environments that @env suffixes may name although they have no conf." },
  validate: {
    description: "Whether rendered JSON, YAML, TOML and XML must parse, or what else outputs must pass.",
    anyOf: [
      { type: "boolean" },
      record({
        exclude: { ...TEXTS, description: "Globs of outputs that need not parse." },
        schemas: { type: "object", additionalProperties: TEXT, description: "A JSON Schema for each glob of outputs." },
        kubernetes: { ...TEXTS, description: "Files or folders of OpenAPI documents and CustomResourceDefinitions." },
        rules: { ...TEXTS, description: "Files of rules that outputs must hold." },
        programs: {
          type: "array",
          description: "Programs that build, release and check run on the outputs that match.",
          items: {
            ...record({ files: { anyOf: [TEXT, TEXTS] }, run: { ...TEXTS, minItems: 1 } }),
            required: ["files", "run"],
          },
        },
      }),
    ],
  },
  secrets: record({
    recipients: {
      description: "The age recipients that secrets are encrypted for: a list, or a list for each environment.",
      anyOf: [TEXT, TEXTS, { type: "object", additionalProperties: { anyOf: [TEXT, TEXTS] } }],
    },
  }),
  writeModuleYaml: flag("Whether each module's resolved values go into the build. The default is true."),
  values: { type: "object", description: "Default values for agc render." },
  plugins: { ...TEXTS, description: "Modules whose commands, filters, tests and globals are added." },
  templates: record({
    extensions: { ...TEXTS, minItems: 1, description: "The endings of templates. The default is [.tpl]." },
    data: { ...TEXTS, description: "Globs of templates that are data templates." },
    includePaths: { ...TEXTS, description: "More folders in which includes and imports are looked up." },
    newlineSequence: {
      type: "string",
      enum: ["\n", "\r\n", "\r"],
      description: "What each line break of a template is written as.",
    },
    ...SYNTAX_SHAPES,
  }),
});
