import { groupBy } from "../../group.js";
import type { PageCause } from "../model.js";
import { type Child, choice, count, element, labelled } from "./dom.js";
import { badges } from "./environments.js";
import { diffText } from "./files.js";
import { data, environmentOf, state, update } from "./state.js";

const REACHED = groupBy(
  data.outputs.flatMap((output) => output.causes.map((cause) => ({ cause, output }))),
  ({ cause }) => cause,
);

/** What was not traced comes first, where a long list cannot hide it. */
const CAUSES = [...data.causes.entries()].sort(([, a], [, b]) => Number(!b.address) - Number(!a.address));

/** The causes that reach the chosen environments, each with all that it reaches. Choosing one filters by it. */
export function causeList(): HTMLElement | undefined {
  const items = CAUSES.flatMap(([index, cause]) => {
    const { address, words, lines } = cause;
    const reached = REACHED.get(index)?.map(({ output }) => environmentOf(output)) ?? [];
    const isChosen = state.cause === index;
    if (!isChosen && !reached.some(state.scope.takes)) return [];
    const row = choice(
      `cause ${index}`,
      isChosen,
      () => update({ cause: isChosen ? undefined : index }),
      element("span", address ? "address" : "untraced", address ?? "Not traced"),
      element(address ? "code" : "span", "summary", summaryOf(cause)),
      element("span", "reach", badges(reached), element("span", "count", count(reached.length, "file"))),
    );
    return isChosen && !words && lines.length > 0 ? [row, diffText(lines, "")] : [row];
  });
  if (items.length === 0) return undefined;
  const title = element("h2", "", "Causes", element("span", "hint", "Choose one to see the files that it changed"));
  return labelled(element("section", "causes", title, element("div", "panel", items)), "Causes");
}

/** A short edit is one line, with the old and the new words in place. */
function summaryOf({ summary, words }: PageCause): Child[] {
  if (!words) return [summary];
  const [before, after] = words;
  const [old, fresh] = [before.join(""), after.join("")];
  if (!old) return [element("span", "remark", "added "), element("ins", "", fresh)];
  if (!fresh) return [element("span", "remark", "removed "), element("del", "", old)];
  return before.flatMap((gone, index): Child[] => {
    const come = after[index];
    if (index % 2 === 0) return [gone];
    return [
      gone && element("del", "", gone),
      gone && come && element("span", "arrow", " → "),
      come && element("ins", "", come),
    ];
  });
}
