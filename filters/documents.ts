import { readYamlDocuments, type Value, writeYaml } from "../src/data/index.js";
import { asList, type Native, native, textIn } from "../src/template/index.js";
import { read } from "./structured-formats.js";

/** YAML streams: several documents in one text. */
export const DOCUMENT_FILTERS: Record<string, Native> = {
  from_yaml_all: native(["value"], (call, value: Value) => {
    const text = textIn(value);
    return text === undefined ? value : read(call, text, readYamlDocuments);
  }),
  to_yaml_all: native({ params: ["value"], yaml: "always", keepsSecrets: true }, (_call, value: Value) => {
    const documents = asList(value, "the value");
    return documents
      .map((document, index) => writeYaml(document, { finalNewline: index < documents.length - 1 }))
      .join("---\n");
  }),
};
