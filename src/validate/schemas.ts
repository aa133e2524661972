import { toPlain } from "../data/index.js";
import { pathText } from "../values/index.js";
import type { JsonSchema } from "../values/schema.js";
import type { DataDocument } from "./documents.js";
import type { Failure } from "./failure.js";

export function checkDocument(document: DataDocument, schema: JsonSchema): Failure[] {
  return schema.violations(toPlain(document.value)).map(({ keys, inKey, rule, notes, hint }) => {
    const spot = document.spot(keys, inKey);
    const name = spot.path.length > 0 ? `\`${pathText(spot.path)}\`` : "the document";
    return { severity: "error", message: `${name} ${rule}`, notes, hint, spot };
  });
}
