import type { Extension } from "../src/template/index.js";
import { COLLECTION_FILTERS } from "./collections.js";
import { combine } from "./combine.js";
import { comment } from "./comment.js";
import { ENCODING_FILTERS } from "./encodings.js";
import { FLAT_FORMAT_FILTERS } from "./flat-formats.js";
import { FUNCTIONS } from "./functions.js";
import { GUARD_FILTERS } from "./guards.js";
import { toHcl } from "./hcl.js";
import { PATH_FILTERS } from "./paths.js";
import { REGEX_FILTERS, REGEX_TESTS } from "./regex/index.js";
import { STRUCTURED_FORMAT_FILTERS } from "./structured-formats.js";
import { TEXT_FILTERS } from "./text.js";
import { awsUserdata } from "./userdata.js";
import { version } from "./version.js";

/** What agc adds to Jinja2, in the form in which a project adds its own. */
export const devops: Extension = {
  filters: {
    ...STRUCTURED_FORMAT_FILTERS,
    ...FLAT_FORMAT_FILTERS,
    ...ENCODING_FILTERS,
    ...TEXT_FILTERS,
    ...REGEX_FILTERS,
    ...COLLECTION_FILTERS,
    ...PATH_FILTERS,
    ...GUARD_FILTERS,
    aws_userdata: awsUserdata,
    combine,
    comment,
    to_hcl: toHcl,
  },
  tests: { ...REGEX_TESTS, version },
  globals: FUNCTIONS,
};
