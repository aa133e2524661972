import { groupBy } from "../../group.js";
import type { Location } from "../model.js";
import { choice, count, element, labelled } from "./dom.js";
import { badges } from "./environments.js";
import { data, environmentOf, state, update } from "./state.js";

// An output whose changes are shared in different ways is a copy of several.
const OUTPUTS = new Map(
  data.changes.flatMap(({ copies }) => copies.map((copy) => [`${copy.environment} ${copy.path}`, copy])),
);
const REACHED = groupBy(
  [...OUTPUTS.values()].flatMap((location) => location.causes.map((cause) => ({ cause, location }))),
  ({ cause }) => cause,
);

/** The causes that reach the chosen environments, each with all that it reaches. Choosing one filters by it. */
export function causeList(): HTMLElement | undefined {
  const items = data.causes.flatMap(({ address, summary }, index) => {
    const reached: Location[] = REACHED.get(index)?.map(({ location }) => location) ?? [];
    const isChosen = state.cause === index;
    if (!isChosen && !reached.some((location) => state.scope.takes(environmentOf(location)))) return [];
    return choice(
      `cause ${index}`,
      isChosen,
      () => update({ cause: isChosen ? undefined : index }),
      element("span", address ? "address" : "untraced", address ?? "Not traced"),
      element(address ? "code" : "span", "summary", summary),
      element("span", "reach", badges(reached), element("span", "count", count(reached.length, "file"))),
    );
  });
  if (items.length === 0) return undefined;
  return labelled(element("section", "causes", element("h2", "", "Causes"), element("div", "panel", items)), "Causes");
}
