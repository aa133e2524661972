import { writeYaml } from "../../data/index.js";
import { AgcError, type Diagnostic, type Place } from "../../diagnostics/index.js";
import { Cell, type Draft, pathText } from "../../values/index.js";
import { identityOf, titleOf } from "../data/resources.js";

const MOST_SHOWN = 20;

/** Fails for each field in which the results of two runs differ. It never shows the values, which may be passwords. */
export function refuseUnstable(first: readonly Draft[], again: readonly Draft[], place: Place): void {
  const error = (what: string, cell?: Cell): Diagnostic => ({
    severity: "error",
    message: `the chart gives ${what} each time that helm runs`,
    place,
    notes: cell ? [{ message: "it comes from", place: cell.place }] : [],
    hint: "give the chart a fixed value or a secret in `helm.values`, or set or `!delete` the field in the body",
  });
  if (first.length !== again.length) throw new AgcError([error("another number of documents")]);
  const errors = first.flatMap((draft, index) => {
    const [one, other] = [draft, again[index] as Draft].map((each) => new Cell(each, "")) as [Cell, Cell];
    const fields = differences(one, other);
    const { name, ...identity } = identityOf(one);
    const title = titleOf({ ...identity, name: name === identityOf(other).name ? name : undefined });
    return fields.map((cell) =>
      error(`another \`${pathText(cell.path) || "document"}\`${title && ` in \`${title}\``}`, cell),
    );
  });
  if (errors.length > 0) throw new AgcError(errors.slice(0, MOST_SHOWN));
}

function differences(one: Cell, other: Cell): Cell[] {
  const [parts, others] = [one.all(), other.all()];
  const keys = (cell: Cell): string => writeYaml(cell.keys() ?? null);
  if (parts.length > 0 && parts.length === others.length && keys(one) === keys(other))
    return parts.flatMap((part, index) => differences(part, others[index] as Cell));
  return writeYaml(one.force()) === writeYaml(other.force()) ? [] : [one];
}
