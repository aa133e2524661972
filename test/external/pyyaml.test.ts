import fc from "fast-check";
import { compareWithPython, oneOf, source } from "./expressions.js";
import { DOCUMENT, DUMP_ARGUMENTS, LONG_TEXT, SHARING } from "./yaml-samples.js";

compareWithPython(
  {
    documents: source`${DOCUMENT} | yamlify`,
    "long text": source`{'key': [${LONG_TEXT}], ${LONG_TEXT}: 1} | yamlify(allow_unicode=${oneOf("true false")})`,
    arguments: source`${DOCUMENT} | yamlify(${DUMP_ARGUMENTS}, default_flow_style=${oneOf("true false none")})`,
    anchors: source`(${SHARING}) | yamlify(default_flow_style=${oneOf("false none")})`,
    tuples: source`{'a': (${DOCUMENT}, 1), (1, 2): ()} | yamlify`,
    json: source`${DOCUMENT} | jsonify(${fc.constantFrom("", "indent=2", "indent=0", "ensure_ascii=true", "separators=(',', ':')")})`,
  },
  { runs: 300 },
);
