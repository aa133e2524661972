// What the API server asks of names and labels. No schema holds it, and it is the same for nearly every kind.

import { type Node, placeholdersIn } from "../../data/index.js";
import { type Path, pathText } from "../../values/index.js";
import { pairIn, pairsIn } from "../documents.js";
import type { Failure } from "../failure.js";
import type { Subject } from "./fields.js";
import { isNull, scalarOf } from "./scalars.js";

interface Form {
  readonly pattern: RegExp;
  readonly description: string;
}

const PART = "[a-z\\d](?:[a-z\\d-]*[a-z\\d])?";
const DOMAIN = `${PART}(?:\\.${PART})*`;
const WORD = "[A-Za-z\\d](?:[\\w.-]{0,61}[A-Za-z\\d])?";
const ENDS = "with a letter or digit at each end";

const SUBDOMAIN: Form = {
  pattern: new RegExp(`^(?=.{1,253}$)${DOMAIN}$`),
  description: `at most 253 lower-case letters, digits, \`-\` and \`.\`, ${ENDS}`,
};
const DNS_LABEL: Form = {
  pattern: new RegExp(`^(?=.{1,63}$)${PART}$`),
  description: `at most 63 lower-case letters, digits and \`-\`, ${ENDS}`,
};
const LABEL_VALUE: Form = {
  pattern: new RegExp(`^(?:${WORD})?$`),
  description: `at most 63 letters, digits, \`-\`, \`_\` and \`.\`, ${ENDS}`,
};
const LABEL_KEY: Form = {
  pattern: new RegExp(`^(?:${DOMAIN}/)?${WORD}$`),
  description: `${LABEL_VALUE.description}, after an optional \`domain/\``,
};
const ANNOTATION_KEY: Form = { ...LABEL_KEY, pattern: new RegExp(LABEL_KEY.pattern, "i") };

/** Of the other built-in kinds, some take nearly any name: a role may be `system:reader`. */
const NAMED_AS_SUBDOMAINS =
  /^(?:ConfigMap|Secret|Pod|ServiceAccount|Deployment|DaemonSet|ReplicaSet|StatefulSet|(?:Cron)?Job|Ingress|NetworkPolicy)$/;

function formOfName({ custom, kind }: Subject): Form | undefined {
  if (custom || NAMED_AS_SUBDOMAINS.test(kind)) return SUBDOMAIN;
  return kind === "Namespace" || kind === "Service" ? DNS_LABEL : undefined;
}

export function checkMetadata(object: Node, subject: Subject): Failure[] {
  const { document, kind } = subject;
  const failures: Failure[] = [];
  const add = (path: Path, message: string, inKey = false): void => {
    failures.push({ severity: "error", message, spot: document.spot([...subject.path, ...path], inKey) });
  };
  const fits = (text: unknown, { pattern }: Form): boolean =>
    typeof text !== "string" || pattern.test(text) || placeholdersIn(text).length > 0;
  const checkValue = (node: Node | undefined, path: Path, form: Form | undefined): void => {
    if (node?.kind === "scalar" && form && !fits(scalarOf(node), form))
      add(path, `\`${pathText(path)}\` must be ${form.description}`);
  };

  const metadata = pairIn(object, "metadata", document.source)?.value;
  const field = (name: string): Node | undefined => {
    const value = pairIn(metadata, name, document.source)?.value;
    return value && !isNull(value) && (value.kind !== "scalar" || value.text !== "") ? value : undefined;
  };
  // The kinds that are asked rather than stored, such as TokenReview, have no name.
  if (!field("name") && !field("generateName") && !/(?:Review|List)$/.test(kind))
    add(["metadata", "name"], `${kind} needs \`metadata.name\``);
  checkValue(field("name"), ["metadata", "name"], formOfName(subject));
  checkValue(field("namespace"), ["metadata", "namespace"], DNS_LABEL);
  for (const name of ["labels", "annotations"]) {
    const map = field(name);
    const form = name === "labels" ? LABEL_KEY : ANNOTATION_KEY;
    for (const { key, value } of map?.kind === "map" ? pairsIn(map, document.source) : []) {
      const path = ["metadata", name, key.text];
      if (!fits(key.text, form)) add(path, `a key of \`metadata.${name}\` must be ${form.description}`, true);
      else if (name === "labels") checkValue(value, path, LABEL_VALUE);
    }
  }
  return failures;
}
