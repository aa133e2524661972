import type { Extension } from "../src/template/index.js";
import { REFUSED_FILTERS, REFUSED_TESTS } from "./ansible/refused.js";
import { SEEDED_FILTERS } from "./ansible/seeded-random.js";
import { ANSIBLE_TESTS } from "./ansible/tests.js";
import { typeDebug } from "./ansible/type-debug.js";
import { COLLECTION_FILTERS } from "./collections.js";
import { COMBINATION_FILTERS } from "./combinations.js";
import { combine } from "./combine.js";
import { comment } from "./comment.js";
import { toDatetime } from "./dates.js";
import { DOCUMENT_FILTERS } from "./documents.js";
import { ENCODING_FILTERS } from "./encodings.js";
import { FLAT_FORMAT_FILTERS } from "./flat-formats.js";
import { FUNCTIONS } from "./functions.js";
import { GUARD_FILTERS } from "./guards.js";
import { toHcl } from "./hcl.js";
import { jsonQuery } from "./json-query/index.js";
import { MATH_FILTERS } from "./math.js";
import { NESTED_FILTERS } from "./nested.js";
import { NETWORK_FILTERS } from "./network/index.js";
import { PATH_FILTERS } from "./paths.js";
import { REGEX_FILTERS, REGEX_TESTS } from "./regex/index.js";
import { STRUCTURED_FORMAT_FILTERS } from "./structured-formats.js";
import { TEXT_FILTERS } from "./text.js";
import { awsUserdata } from "./userdata.js";
import { version } from "./version.js";
import { WINDOWS_PATH_FILTERS } from "./windows-paths.js";

/** What agc adds to Jinja2, in the form in which a project adds its own. */
export const devops: Extension = {
  filters: {
    ...STRUCTURED_FORMAT_FILTERS,
    ...DOCUMENT_FILTERS,
    ...FLAT_FORMAT_FILTERS,
    ...ENCODING_FILTERS,
    ...TEXT_FILTERS,
    ...REGEX_FILTERS,
    ...COLLECTION_FILTERS,
    ...COMBINATION_FILTERS,
    ...NESTED_FILTERS,
    ...SEEDED_FILTERS,
    ...MATH_FILTERS,
    ...NETWORK_FILTERS,
    ...PATH_FILTERS,
    ...WINDOWS_PATH_FILTERS,
    ...GUARD_FILTERS,
    aws_userdata: awsUserdata,
    combine,
    comment,
    json_query: jsonQuery,
    to_datetime: toDatetime,
    to_hcl: toHcl,
    type_debug: typeDebug,
  },
  tests: { ...REGEX_TESTS, ...ANSIBLE_TESTS, version, version_compare: version },
  globals: FUNCTIONS,
};

/** Ansible's other names: the full ones of its collections' filters, and those that agc refuses with a reason. */
export const otherNames: Extension = {
  filters: {
    ...REFUSED_FILTERS,
    ...prefixed("ansible.utils.", NETWORK_FILTERS),
    ...prefixed("ansible.netcommon.", NETWORK_FILTERS),
    "community.general.json_query": jsonQuery,
  },
  tests: REFUSED_TESTS,
};

function prefixed<T>(prefix: string, table: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(table).map(([name, one]) => [prefix + name, one]));
}
